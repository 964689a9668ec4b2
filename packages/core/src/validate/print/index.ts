// For @ucp/codegen, which prints the same predicates ahead of time.
export { literal } from "./code.js";
export { formatsOf } from "./formats.js";
export { PredicatePrinter } from "./printer.js";
export { subtract } from "./subtract.js";
