#!/usr/bin/env node
require("../dist/bundled/index.cjs")
  .main(process.argv.slice(2), "ucp-schema")
  .then((status) => {
    process.exitCode = status;
  });
