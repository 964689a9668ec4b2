import { errorResponseOf, toErrorMessages } from "@ucp/protocol/messages/error-response";
import { isErrorStatus, protocolFailure, readProtocolError } from "@ucp/protocol/messages/protocol-errors";
import { readUcpAgent } from "@ucp/protocol/messages/ucp-agent";
import type {
  Checked,
  CheckedRequest,
  Fields,
  Guarded,
  GuardOptions,
  HttpDescription,
  Issue,
  Purpose,
  Refusal,
  RequestIssue,
  RequestParts,
  ResponseParts,
} from "./api.js";
import { type BodyFault, DEFAULT_MAX_BODY_BYTES, parseJsonBody, readBytes } from "./body.js";
import { cookiesIn, type Field, readFields } from "./fields.js";
import { MOST_ISSUES_SENT } from "./messages.js";
import { routerFor } from "./router.js";
import { matchPath, pathOf, segmentsOf } from "./routes.js";
import {
  type Checker,
  checked,
  checkersWith,
  checkUnder,
  type Rule,
  type Setup,
  variantsOf,
} from "./rules.js";
import { Table } from "./table.js";

interface Body {
  readonly required: boolean;
  readonly isJson: boolean;
  readonly rule?: Rule;
}

export interface Operation extends Purpose {
  /** UCP's prose holds for it: it can fail with any error status, and its `UCP-Agent` must be sound. */
  readonly isUcp: boolean;
  readonly method: string;
  /** A webhook has none. */
  readonly route?: string;
  readonly fields: Readonly<Record<"path" | "query" | "headers" | "cookies", readonly Field[]>>;
  readonly body?: Body;
  readonly responses: readonly {
    readonly status: string;
    readonly headers: readonly Field[];
    readonly body?: Body;
  }[];
}

export function httpService(entries: () => [string, Operation][], version: string, setup: Setup) {
  const operations = entries();
  const table = new Table("operation", operations);
  const checkerOf = checkersWith(setup);

  function validateRequest(name: string, parts: RequestParts): CheckedRequest<Record<string, unknown>> {
    const { fields, body, isUcp } = table.get(name);
    const issues: Issue[] = [];
    const read = (part: keyof Operation["fields"], given: Fields | undefined) =>
      readFields(part, fields[part], given, checkerOf, issues, setup.options?.errata);
    const value = {
      path: read("path", parts.path),
      query: read("query", parts.query),
      headers: read("headers", parts.headers),
      cookies: read("cookies", fields.cookies.length > 0 ? cookiesIn(parts.headers) : []),
      body: body && checkBody(body, parts.body, checkerOf, issues),
    };
    const all = isUcp ? withAgentIssue(issues, fields.headers, value.headers) : issues;
    if (all.length === 0) return { ok: true, value };
    return { ok: false, issues: all.map((issue) => ({ ...issue, part: issue.path[0] }) as RequestIssue) };
  }

  function validateResponse(name: string, { status, headers, body }: ResponseParts): Checked<unknown> {
    const { responses, isUcp } = table.get(name);
    const [response] = [`${status}`, `${Math.floor(status / 100)}XX`, "default"].flatMap((key) =>
      responses.filter((one) => one.status === key),
    );
    if (!response && isUcp && isErrorStatus(status)) {
      const retryAfter = readFields(
        "headers",
        [{ name: "retry-after", required: false }],
        headers,
        checkerOf,
        [],
      );
      return { ok: true, value: { status, headers: retryAfter, body, error: readProtocolError(body) } };
    }
    if (!response) {
      const message = `Must be one of ${responses.map((one) => one.status).join(", ")}.`;
      return { ok: false, issues: [{ path: ["status"], code: "enum", message }] };
    }
    const issues: Issue[] = [];
    const value = {
      status,
      headers: readFields("headers", response.headers, headers, checkerOf, issues),
      body: checkBody(response.body, body, checkerOf, issues),
    };
    return checked(value, issues);
  }

  async function guard(
    name: string,
    request: Request,
    options: GuardOptions = {},
  ): Promise<Guarded<unknown>> {
    const { route = "", fields, body } = table.get(name);
    const { maxBodyBytes = DEFAULT_MAX_BODY_BYTES } = options;
    if (!(maxBodyBytes >= 0)) throw new RangeError("maxBodyBytes must be a number of bytes.");
    const refuse = (refusal: Refusal): Guarded<unknown> => {
      const error = options.errorBody?.(refusal) ?? refusalBody(refusal, options.version ?? version);
      return {
        ok: false,
        issues: refusal.issues,
        response: Response.json(error, { status: refusal.status }),
      };
    };
    const rawBody = await readBytes(request, maxBodyBytes);
    if ("status" in rawBody) return refuse(bodyRefusal(rawBody));
    const sent = rawBody.length > 0 ? rawBody : undefined;
    const parsed = sent && body?.isJson ? parseJsonBody(sent, request.headers) : { value: sent };
    if ("status" in parsed) return refuse(bodyRefusal(parsed));
    const path =
      options.path ?? (fields.path.length > 0 ? matchPath(route, segmentsOf(pathOf(request))) : []);
    const result = validateRequest(name, {
      path: path ?? [],
      query: fields.query.length > 0 ? new URL(request.url).searchParams : [],
      headers: request.headers,
      body: parsed.value,
    });
    if (result.ok) return { ok: true, value: result.value, rawBody };
    const messages = toErrorMessages(result.issues.slice(0, MOST_ISSUES_SENT)) as Refusal["messages"];
    return refuse({ status: 400, issues: result.issues, messages });
  }

  function describe(name: string): HttpDescription {
    const { capabilities, op, method, route, fields, body, responses } = table.get(name);
    const parameters = Object.entries(fields).flatMap(([part, list]) =>
      list.map(({ name, required, separator }) => ({
        name,
        part: part as keyof typeof fields,
        required,
        separator,
      })),
    );
    const statuses = responses.map(({ status }) => status);
    return {
      capabilities,
      op,
      method,
      route,
      parameters,
      body: body && { required: body.required, isJson: body.isJson },
      statuses,
    };
  }

  return {
    operations: table.names,
    describe,
    guard,
    route: routerFor(operations, checkerOf),
    validateRequest,
    validateResponse,
    ...variantsOf(setup, (changed): unknown => httpService(entries, version, changed)),
  };
}

function checkBody(
  body: Body | undefined,
  value: unknown,
  checkerOf: (rule: Rule) => Checker,
  issues: Issue[],
): unknown {
  if (value !== undefined)
    return body?.rule ? checkUnder(["body"], checkerOf(body.rule), value, issues) : value;
  if (body?.required) issues.push({ path: ["body"], code: "required", message: "A body is required." });
  return undefined;
}

/** A bad `UCP-Agent` comes first, as it decides the answer's code. */
function withAgentIssue(
  issues: Issue[],
  declared: readonly Field[],
  headers: Record<string, unknown>,
): Issue[] {
  const header = headers["ucp-agent"];
  if (header === undefined && !declared.some(({ name, required }) => name === "ucp-agent" && required))
    return issues;
  const agent = readUcpAgent(header);
  if (agent.ok) return issues;
  const others = issues.filter(({ path }) => path[0] !== "headers" || path[1] !== "ucp-agent");
  return [{ path: ["headers", "ucp-agent"], code: "invalid_profile_url", message: agent.message }, ...others];
}

/** A failed discovery states its `code` and `content` at the top, and keeps the messages of any other refusal. */
function refusalBody({ issues: [first], messages }: Refusal, version: string): unknown {
  const response = errorResponseOf(messages, version);
  return first?.code === "invalid_profile_url"
    ? { ...protocolFailure(first.code, first.message).body, ...response }
    : response;
}

function bodyRefusal({ status, code, message }: BodyFault): Refusal {
  return {
    status,
    issues: [{ path: ["body"], code, message }],
    messages: [{ type: "error", code, content: message, severity: "recoverable" }],
  };
}
