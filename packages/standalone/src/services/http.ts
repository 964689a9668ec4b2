import type {
  Checked,
  Fields,
  Guarded,
  GuardOptions,
  Issue,
  Refusal,
  RequestParts,
  ResponseParts,
} from "./api.js";
import { type BodyFault, DEFAULT_MAX_BODY_BYTES, parseJsonBody, readBytes } from "./body.js";
import { cookiesIn, type Field, readFields } from "./fields.js";
import { errorResult, MOST_ISSUES_SENT, messageOf } from "./messages.js";
import { matchPath, segmentsOf } from "./routes.js";
import { type Checker, checked, checkersWith, type Extension, issuesUnder, type Rule } from "./rules.js";
import { Table } from "./table.js";

interface Body {
  readonly required: boolean;
  readonly isJson: boolean;
  readonly rule?: Rule;
}

export interface Operation {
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

export function httpService(
  entries: () => [string, Operation][],
  version: string,
  extensions: readonly Extension[] = [],
) {
  const table = new Table("operation", entries());
  const checkerOf = checkersWith(extensions);

  function validateRequest(name: string, parts: RequestParts): Checked<Record<string, unknown>> {
    const { fields, body } = table.get(name);
    const issues: Issue[] = [];
    const read = (part: keyof Operation["fields"], given: Fields | undefined) =>
      readFields(part, fields[part], given, checkerOf, issues);
    const value = {
      path: read("path", parts.path),
      query: read("query", parts.query),
      headers: read("headers", parts.headers),
      cookies: read("cookies", fields.cookies.length > 0 ? cookiesIn(parts.headers) : []),
      body: body && parts.body,
    };
    return checked(value, [...issues, ...bodyIssues(body, parts.body, checkerOf)]);
  }

  function validateResponse(name: string, { status, headers, body }: ResponseParts): Checked<unknown> {
    const { responses } = table.get(name);
    const [response] = [`${status}`, `${Math.floor(status / 100)}XX`, "default"].flatMap((key) =>
      responses.filter((one) => one.status === key),
    );
    if (!response) {
      const message = `Must be one of ${responses.map((one) => one.status).join(", ")}.`;
      return { ok: false, issues: [{ path: ["status"], code: "enum", message }] };
    }
    const issues: Issue[] = [];
    const value = {
      status,
      headers: readFields("headers", response.headers, headers, checkerOf, issues),
      body,
    };
    return checked(value, [...issues, ...bodyIssues(response.body, body, checkerOf)]);
  }

  async function guard(
    name: string,
    request: Request,
    options: GuardOptions = {},
  ): Promise<Guarded<unknown>> {
    const { route = "", body } = table.get(name);
    const { maxBodyBytes = DEFAULT_MAX_BODY_BYTES } = options;
    if (!(maxBodyBytes >= 0)) throw new RangeError("maxBodyBytes must be a number of bytes.");
    const refuse = (refusal: Refusal): Guarded<unknown> => {
      const error =
        options.errorBody?.(refusal) ??
        errorResult(refusal.messages, { version: options.version ?? version });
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
    const url = new URL(request.url);
    const path = options.path ?? matchPath(route, segmentsOf(url.pathname)) ?? [];
    const result = validateRequest(name, {
      path,
      query: url.searchParams,
      headers: request.headers,
      body: parsed.value,
    });
    if (result.ok) return { ...result, rawBody };
    const messages = result.issues.slice(0, MOST_ISSUES_SENT).map(messageOf) as Refusal["messages"];
    return refuse({ status: 400, issues: result.issues, messages });
  }

  function route(request: { method: string; url: string }, basePath = ""): string | undefined {
    const base = segmentsOf(basePath);
    const segments = segmentsOf(new URL(request.url, "http://localhost").pathname);
    if (!base.every((segment, index) => segment === segments[index])) return undefined;
    const matches = table.names.flatMap((name) => {
      const { method, route: template } = table.get(name);
      if (template === undefined || method !== request.method.toUpperCase()) return [];
      const fits = segmentsOf(template).length === segments.length - base.length;
      const parameters = fits ? matchPath(template, segments) : undefined;
      return parameters ? [{ name, parameters: parameters.length }] : [];
    });
    // OpenAPI prefers a literal segment to a parameter.
    return matches.sort((left, right) => left.parameters - right.parameters)[0]?.name;
  }

  const withExtensions = (...added: Extension[]): unknown =>
    httpService(entries, version, [...extensions, ...added]);
  return { operations: table.names, guard, route, validateRequest, validateResponse, with: withExtensions };
}

function bodyIssues(body: Body | undefined, value: unknown, checkerOf: (rule: Rule) => Checker): Issue[] {
  if (value !== undefined) return body?.rule ? issuesUnder(["body"], checkerOf(body.rule), value) : [];
  return body?.required ? [{ path: ["body"], code: "required", message: "A body is required." }] : [];
}

function bodyRefusal({ status, code, message }: BodyFault): Refusal {
  return {
    status,
    issues: [{ path: ["body"], code, message }],
    messages: [{ type: "error", code, content: message, severity: "recoverable" }],
  };
}
