#!/usr/bin/env node
require("../dist/bundled/index.cjs")
  .main(process.argv.slice(2), "ucpc")
  .then((status) => {
    process.exitCode = status;
  });
