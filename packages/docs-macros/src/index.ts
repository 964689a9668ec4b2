export { type DocsOptions, emitDocs } from "./emit/emit-docs.js";
