export { quote as quoted } from "@ucp/protocol/json/issue";
export { isRecord } from "@ucp/protocol/json/value";
export * from "@ucp/protocol/messages/json-rpc";
