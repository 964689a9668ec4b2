export { authorityFault } from "@ucp/protocol/declarations/authority";
export { declarationOf } from "@ucp/protocol/declarations/capabilities";
export * from "@ucp/protocol/json/nearest-name";
export { appendPointer, parsePointer, valueAtPointer } from "@ucp/protocol/json/pointer";
export {
  compareText,
  getMember,
  isObject,
  type Json,
  type JsonObject,
  jsonEqual,
  setMember,
  textOf,
} from "@ucp/protocol/json/value";
export * from "@ucp/standalone/json-schema/schema";
export * from "./diagnostics/diagnostic.js";
export * from "./diagnostics/format.js";
export * from "./load/document.js";
export * from "./load/folder.js";
export { absoluteUri, splitVersion } from "./load/identifiers.js";
export * from "./load/locate.js";
export * from "./load/parse.js";
export * from "./load/releases.js";
export * from "./load/schema-set.js";
export * from "./model/build-model.js";
export * from "./model/model.js";
export { camelCase, pascalCase } from "./model/names.js";
export * from "./normalize/bundle.js";
export * from "./normalize/discriminator.js";
export * from "./normalize/flatten.js";
export * from "./normalize/loops.js";
export * from "./outline/capabilities.js";
export * from "./project/annotations.js";
export * from "./project/origin.js";
export * from "./project/projection.js";
export * from "./project/view.js";
