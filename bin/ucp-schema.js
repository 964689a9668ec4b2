#!/usr/bin/env node
require("@ucp/cli/bin/ucp-schema.js");
