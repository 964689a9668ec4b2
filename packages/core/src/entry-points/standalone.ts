export * from "@ucp/standalone/validators/index";
