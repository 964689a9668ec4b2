export { type DocsOptions, emitDocs } from "./emit/emit-docs.js";
export type { Page } from "./page.js";
export { type Rendered, type RenderOptions, renderPages } from "./render/render-pages.js";
