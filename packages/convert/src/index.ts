export { type ConvertOptions, convert, createConverter, type Payload } from "./convert.js";
export { createMapping, type Mapping } from "./mapping/mapping.js";
export {
  type Change,
  type Converted,
  type Edit,
  type Loss,
  onObject,
  type Place,
  type Step,
  type Subject,
} from "./mapping/step.js";
export { CONVERTIBLE_RELEASES, type ConvertibleRelease } from "./releases/index.js";
export type { ReleaseContext } from "./releases/release-step.js";
export { toUpdateRequest, type UpdateOptions } from "./update/to-update-request.js";
