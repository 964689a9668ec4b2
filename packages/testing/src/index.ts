export { check, checkHar } from "./check/index.js";
export type { CheckHarOptions, CheckOptions } from "./check/options.js";
export type { CheckFinding, CheckReport, CheckResult, CheckStatus, Waiver } from "./check/report.js";
export { startMock } from "./mock/listen.js";
export { createMock, type Mock } from "./mock/mock.js";
export type { MockOptions } from "./mock/options.js";
export type { InvalidSample, Mistake } from "./sample/mistakes.js";
export { invalidSample, type SampleOptions, sample } from "./sample/sample.js";
