export { authorityFault } from "./authority.js";
export { type Declaration, type DeclaredCapability, declarationOf } from "./declaration.js";
