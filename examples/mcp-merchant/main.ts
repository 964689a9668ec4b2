import { readFileSync } from "node:fs";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { createServer } from "./server.js";

const tools = JSON.parse(readFileSync(new URL("generated/mcp/tools.json", import.meta.url), "utf8"));
await createServer(tools).connect(new StdioServerTransport());
