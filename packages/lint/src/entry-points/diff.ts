export * from "@ucp/diff";
