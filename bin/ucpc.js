#!/usr/bin/env node
require("@ucp/cli/bin/ucpc.js");
