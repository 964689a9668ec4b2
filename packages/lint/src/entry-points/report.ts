export * from "@ucp/core/internal/report/index";
