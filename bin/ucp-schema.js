#!/usr/bin/env node
import { main } from "@ucp/cli";

process.exitCode = await main(process.argv.slice(2), "ucp-schema");
