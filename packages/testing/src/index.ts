export type { InvalidSample, Mistake } from "./sample/mistakes.js";
export { invalidSample, type SampleOptions, sample } from "./sample/sample.js";
