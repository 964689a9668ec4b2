import { quote } from "@ucp/protocol/json/issue";
import { Node } from "@ucp/protocol/json/node";
import { getMember } from "@ucp/protocol/json/value";
import { isToolResult, readReply, TOOL_CALL } from "@ucp/protocol/messages/json-rpc";
import { PROTOCOL_ERRORS } from "@ucp/protocol/messages/protocol-errors";
import { type Check, verdict } from "../check.js";
import type { Call } from "../traffic/call.js";
import { parseText } from "../traffic/exchange.js";
import { toolTextOf } from "../traffic/read-response.js";
import type { Traffic } from "../traffic/traffic.js";

const topics = ["mcp"] as const;
const since = "2026-04-08";

const overMcp = ({ calls }: Traffic): Call[] =>
  calls.filter(({ transport, body }) => transport === "mcp" && body.exists);

export const mcpChecks: Check[] = [
  {
    id: "mcp.envelope",
    level: "must",
    rule: "A tool answers in JSON-RPC 2.0, with the call's id and the payload in structuredContent.",
    page: "overview#response-format",
    needs: "call over MCP",
    topics,
    *judge(traffic) {
      for (const call of overMcp(traffic).filter(({ status }) => status < 300)) {
        const sent = new Node(parseText(call.exchange.request.body));
        const isTool = sent.at("method").value === TOOL_CALL && call.release >= since;
        const reply = readReply(call.body.value, isTool);
        const [issue] = "fault" in reply ? reply.issues : [];
        const [id, result] = [call.body.at("id"), call.body.at("result")];
        if (issue) yield verdict(call, issue.message, { frame: issue.path });
        else if (result.exists && id.value !== sent.at("id").value) {
          yield verdict(call, `The id is ${quote(id.value)}, not the call's.`, { frame: id.path });
        } else {
          const isBare = isTool && result.exists && !isToolResult(result.value) && !("needsInput" in reply);
          yield verdict(call, isBare && "The payload is the result itself.", { frame: result.path });
        }
      }
    },
  },
  {
    id: "mcp.text",
    level: "should",
    rule: "A tool's result repeats its payload as JSON text, for older clients.",
    page: "overview#response-format",
    since,
    needs: "tool result",
    topics,
    *judge(traffic) {
      for (const call of overMcp(traffic).filter(
        ({ body }) => body.at("result", "structuredContent").exists,
      )) {
        const hasJson = toolTextOf(call.body).some((text) => parseText(text) !== undefined);
        yield verdict(call, !hasJson && "No part of the content is JSON.", { frame: ["result", "content"] });
      }
    },
  },
  {
    id: "mcp.tools",
    level: "must",
    rule: "tools/list names each operation of the advertised capabilities.",
    page: "checkout-mcp#conformance",
    needs: "answer to tools/list",
    topics,
    follows: ["response.operations"],
    *judge({ toolLists }) {
      for (const list of toolLists) {
        const { mcp } = list.bindings.generated;
        const isOffered = (name: string): boolean =>
          mcp.describe(name).capabilities.every((one) => list.business.capabilities.includes(one));
        const absent = mcp.methods.filter((name) => isOffered(name) && !list.names.includes(name));
        yield verdict(list, absent.length > 0 && `It lacks ${absent.join(", ")}.`, {
          frame: ["result", "tools"],
        });
      }
    },
  },
  {
    id: "mcp.status",
    level: "must",
    rule: "A protocol error over MCP has the HTTP status that it has over REST.",
    page: "overview#error-codes",
    since,
    needs: "protocol error over MCP",
    topics,
    *judge(traffic) {
      for (const call of overMcp(traffic)) {
        const { rpcCode, code = "", status } = call;
        const due = getMember<{ status: number; rpcCode: number | undefined }>(PROTOCOL_ERRORS, code);
        if (rpcCode === undefined || due?.rpcCode !== rpcCode) continue;
        // The table gives discovery failures a status under REST only.
        const level = rpcCode === PROTOCOL_ERRORS.invalid_profile_url.rpcCode ? "should" : "must";
        yield verdict(
          call,
          status < 400 && `${code} comes with ${status}, not ${due.status}.`,
          "status",
          level,
        );
      }
    },
  },
];
