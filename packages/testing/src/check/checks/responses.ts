import { instrumentsOf } from "@ucp/protocol/declarations/registry";
import { type Issue, quote } from "@ucp/protocol/json/issue";
import { RPC_ERRORS } from "@ucp/protocol/messages/json-rpc";
import { checkResponseRules } from "@ucp/protocol/rules/check-rules";
import { isSecretPath } from "@ucp/standalone/validators/secrets";
import { type Check, verdict, verdicts } from "../check.js";
import { agreementOf } from "../traffic/agreement.js";
import { answerOf, type Call, isAnswered, isProper } from "../traffic/call.js";
import { isJsonType } from "../traffic/exchange.js";
import { isStream, toolTextOf } from "../traffic/read-response.js";

const NOT_AGREED = ["version_unsupported", "capabilities_incompatible"];
const needs = "operation with a UCP response";
const topics = ["checkout"] as const;

export const hasPayload = ({ outcome }: Call): boolean => outcome === "result" || outcome === "failure";

const inBody = ({ responseIssues }: Call): Issue[] =>
  responseIssues.flatMap((issue) =>
    issue.path[0] === "body" ? { ...issue, path: issue.path.slice(1) } : [],
  );

/** Whether the answer says that there is no such operation, and not that there is no such resource. */
export function isUnserved(call: Call): boolean {
  const { status, rpcCode, body, id, code, payload } = call;
  if (status === 405 || status === 501 || rpcCode === RPC_ERRORS.method.code) return true;
  const words = [body.at("error", "message").text, ...toolTextOf(body)].join(" ");
  if (call.outcome === "refusal" && /unknown tool|no tool|tool \S+ not found/i.test(words)) return true;
  const namesThing = id !== undefined || call.input.at("id").exists || call.input.at("cart_id").exists;
  return (
    status === 404 &&
    !namesThing &&
    !payload.at("ucp").exists &&
    !/item|product/.test(code ?? "") &&
    !call.input.at("line_items").exists
  );
}

export const responseChecks: Check[] = [
  {
    id: "response.arrives",
    level: "must",
    rule: "Every request is answered, and a mistake in one is no server error.",
    page: "overview#error-handling",
    needs: "operation",
    topics,
    *judge({ calls }) {
      for (const call of calls.filter(({ exchange }) => exchange.response ?? exchange.error)) {
        const problem = call.exchange.error?.message ?? `It answers ${answerOf(call)}.`;
        yield verdict(call, call.outcome === "crash" && !isUnserved(call) && problem, "status");
      }
    },
  },
  {
    id: "response.operations",
    level: "must",
    rule: "Each operation of an advertised capability is served.",
    page: "overview#services",
    needs: "valid request to a business whose profile is known",
    topics,
    *judge({ calls }) {
      // A success shows that the operation is served, whatever the request lacked.
      const isTelling = (one: Call): boolean =>
        isProper(one) ? isAnswered(one) || isUnserved(one) : one.outcome === "result" && !one.exchange.probe;
      for (const call of calls.filter(isTelling)) {
        if (!call.business?.capabilities.includes(call.capability)) continue;
        const agreed = agreementOf(call);
        const isDisowned =
          agreed?.ok && call.capability in agreed.capabilities && NOT_AGREED.includes(call.code ?? "");
        yield verdict(
          call,
          (isUnserved(call) || isDisowned) && `${call.operation} answers ${answerOf(call)}.`,
          "status",
        );
      }
    },
  },
  {
    id: "response.json",
    level: "must",
    rule: "A success is a JSON object, sent as application/json.",
    page: "overview#rest-transport-core",
    needs,
    topics,
    *judge({ calls }) {
      for (const call of calls) {
        const { response } = call.exchange;
        if (!response || response.status >= 300) continue;
        const isParsed = call.transport === "rest" ? call.outcome !== "unreadable" : call.body.exists;
        yield verdict(call, !isParsed && "The body is not a JSON object.", { frame: [] });
        const isTyped = isJsonType(response.headers) || (call.transport === "mcp" && isStream(response));
        const problem = `It is sent as ${quote(response.headers.get("content-type"))}.`;
        yield verdict(call, !isTyped && problem, { header: "Content-Type" });
      }
    },
  },
  {
    id: "response.status",
    level: "must",
    rule: "A success has the status that the service document gives it, and a business outcome has 200.",
    page: "checkout-rest#status-codes",
    needs: "UCP response over REST",
    topics,
    *judge({ calls }) {
      for (const call of calls.filter((one) => one.transport === "rest" && hasPayload(one))) {
        yield verdict(call, call.responseIssues.find(({ path }) => path[0] !== "body")?.message, "status");
      }
    },
  },
  {
    id: "response.schema",
    level: "must",
    rule: "A response follows the schema of its operation, with the extensions that it declares.",
    page: "reference",
    needs,
    topics,
    *judge({ calls }) {
      for (const call of calls.filter(hasPayload)) yield* verdicts(call, inBody(call));
    },
  },
  {
    id: "response.rules",
    level: "must",
    rule: "A response keeps the rules that no schema states, such as that its totals add up.",
    page: "checkout",
    needs,
    topics,
    *judge({ calls }) {
      for (const call of calls.filter(hasPayload)) {
        const isLocal = (text = ""): boolean =>
          [text, call.exchange.request.url].every((url) =>
            /^http:\/\/(localhost|127\.0\.0\.1|\[::1\])[:/]/.test(url),
          );
        const issues = checkResponseRules(call.payload.value, { version: call.release }).filter(
          ({ code }) => code !== "continue_url_not_https" || !isLocal(call.payload.at("continue_url").text),
        );
        yield* verdicts(call, issues);
      }
    },
  },
  {
    id: "response.credentials",
    level: "must",
    rule: "A payment credential is never sent back.",
    page: "overview#credential-flow-pci-scope",
    needs: "request with a payment credential",
    topics: ["checkout", "purchase"],
    *judge({ calls }) {
      const sent = new Map<string | undefined, string[]>();
      for (const call of calls) {
        const own = instrumentsOf(call.input)
          .flatMap((instrument) => instrument.at("credential").members())
          .flatMap(({ key, text = "" }) => (isSecretPath([key ?? ""]) && text.length >= 8 ? text : []));
        const id = call.id ?? call.payload.at("id").text;
        const secrets = [...(sent.get(id) ?? []), ...own];
        if (secrets.length === 0 || !call.body.exists) continue;
        if (id !== undefined) sent.set(id, secrets);
        const holds = (value: unknown): boolean =>
          secrets.some((one) => JSON.stringify(value).includes(JSON.stringify(one)));
        const place = instrumentsOf(call.payload)
          .find(({ value }) => holds(value))
          ?.at("credential");
        yield verdict(
          call,
          holds(call.body.value) && "The response repeats the credential.",
          place ?? { frame: [] },
        );
      }
    },
  },
];
