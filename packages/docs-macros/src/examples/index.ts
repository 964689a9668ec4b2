export { type CheckOptions, checkExamples, type ExampleResult } from "./check-examples.js";
