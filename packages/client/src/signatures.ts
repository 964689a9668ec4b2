// One module, so that a bundler can leave all signature code in a chunk that is loaded on first use.
export { signerFor } from "@ucp/wire/signatures/keys";
export { requiredComponents } from "@ucp/wire/signatures/message";
export { signMessage } from "@ucp/wire/signatures/sign";
export { verifyMessage } from "@ucp/wire/signatures/verify";
