// The types of generated services. This file is shipped as a declaration file, so it holds only types.

export interface Issue {
  path: (string | number)[];
  code: string;
  message: string;
}

export type Checked<T, Failure = unknown> =
  { ok: true; value: T } | ({ ok: false; issues: Issue[] } & Failure);

/** An issue with an HTTP request. Its path starts with the name of the part that it is in. */
export interface RequestIssue extends Issue {
  part: "path" | "query" | "headers" | "cookies" | "body";
}

export type CheckedRequest<T> = { ok: true; value: T } | { ok: false; issues: RequestIssue[] };

export interface ServiceOptions {
  /** Follows the specification's prose where a published schema or service document contradicts it. */
  readonly errata?: boolean | undefined;
  /** What to do with a field that the operation omits. By default it is kept, unchecked. */
  readonly omitted?: "keep" | "strip" | "reject" | undefined;
}

/** What a method is for. */
export interface Purpose {
  /** The capabilities that it serves, with the extension that contributes it, if one does. */
  readonly capabilities: readonly string[];
  /** Its UCP operation, such as `create`, if the documents tell. */
  readonly op?: string | undefined;
}

export interface HttpDescription extends Purpose {
  readonly method: string;
  /** The path template. A webhook has none. */
  readonly route: string | undefined;
  readonly parameters: readonly {
    readonly name: string;
    readonly part: "path" | "query" | "headers" | "cookies";
    readonly required: boolean;
    /** Set for an array: the text between its items, or "" if each item repeats the parameter. */
    readonly separator: string | undefined;
  }[];
  readonly body: { readonly required: boolean; readonly isJson: boolean } | undefined;
  /** Such as `201`, `4XX` or `default`. The document's own come first. */
  readonly statuses: readonly string[];
}

export interface RpcDescription extends Purpose {
  readonly isNotification: boolean;
  readonly params: readonly {
    readonly name: string;
    readonly required: boolean;
    /** `meta` holds what REST sends as headers, and `body` what it sends as the body. An id is a `parameter`. */
    readonly role: "meta" | "body" | "parameter";
  }[];
}

/** A capability or extension of the schemas that the services were generated from. */
export interface CapabilityDescription<Extension> {
  readonly name: string;
  readonly version: string;
  /** Its schema's `$id`. */
  readonly schema?: string;
  /** Empty for a root capability. */
  readonly extends: readonly string[];
  /** The argument for `with`, if it is an extension. */
  readonly extension?: Extension;
}

export interface Check<T> {
  is(value: unknown): value is T;
  validate(value: unknown): Checked<T>;
}

export type Severity = "recoverable" | "requires_buyer_input" | "requires_buyer_review" | "unrecoverable";

export type ErrorMessage = {
  type: "error";
  code: string;
  content: string;
  severity: Severity;
  path?: string;
};

/** The result of a call that arrived intact, and whose outcome is a failure. */
export type BusinessError = {
  ucp: { version: string; status: "error" };
  messages: [ErrorMessage, ...ErrorMessage[]];
  continue_url?: string;
};

export interface BusinessErrorOptions {
  /** The protocol version to state. The default is that of the service documents. */
  version?: string;
  continueUrl?: string;
}

export type MakeBusinessError = (
  message: Omit<ErrorMessage, "type">,
  options?: BusinessErrorOptions,
) => BusinessError;

export type IsBusinessError = <T>(result: T) => result is Extract<T, { ucp: { status: "error" } }>;

export type RpcId = string | number | null;
export type RpcError = { code: number; message: string; data?: unknown };
export type RpcErrorResponse = { jsonrpc: "2.0"; id: RpcId; error: RpcError };
export type RpcSuccessResponse<Result> = { jsonrpc: "2.0"; id: RpcId; result: Result };

export type ToolResult<Result> = {
  resultType?: "complete";
  content: { type: "text"; text: string }[];
  structuredContent: Result;
};

export type ParamsOf<Method> = Method extends { params: infer Params } ? Params : never;
export type ResultOf<Method> =
  | (Method extends { result: infer Result } ? Result : never)
  | (Method extends { errorResponse: infer Failed } ? Failed : never);

/** The names of the methods that are not notifications. */
export type Answered<Methods> = {
  [Name in keyof Methods]: Methods[Name] extends { result: unknown } ? Name : never;
}[keyof Methods];

/** A call of any method, which narrows on `method`. Its params are named, however they were sent. */
export type RpcCall<Methods> = {
  [Name in keyof Methods]: { method: Name; params: ParamsOf<Methods[Name]> } & (Name extends Answered<Methods>
    ? { id: RpcId }
    : { id?: undefined });
}[keyof Methods];

/** The `params` of a `tools/call`, which narrow on `name`. */
export type ToolCall<Methods> = {
  [Name in Answered<Methods>]: { name: Name; arguments: ParamsOf<Methods[Name]> };
}[Answered<Methods>];

export interface RpcFault {
  error: RpcError;
  /** What to send back. Absent for a notification, which is never answered. */
  response?: RpcErrorResponse;
}

export type RpcOutcome<Result> =
  | { id: RpcId; result: Result; error?: undefined }
  | {
      id: RpcId;
      result?: undefined;
      error: RpcError;
      /** Set if the tool asks for more. Call it again with `inputResponses` and the `requestState`. */
      inputRequired?: { inputRequests?: Record<string, unknown>; requestState?: string };
    };

export interface RpcService<Methods> {
  readonly methods: readonly (keyof Methods)[];
  describe(method: keyof Methods): RpcDescription;
  params<Name extends keyof Methods>(method: Name): Check<ParamsOf<Methods[Name]>>;
  result<Name extends Answered<Methods>>(method: Name): Check<ResultOf<Methods[Name]>>;
  /** Checks a whole request or notification. A `tools/call` comes out as a call of the tool's method. */
  validateRequest(message: unknown): Checked<RpcCall<Methods>, RpcFault>;
  /** The same for text, where broken JSON is the fault -32700. */
  parseRequest(text: string): Checked<RpcCall<Methods>, RpcFault>;
  /** Checks a whole response. A tool's `structuredContent` comes out as the `result`. */
  validateResponse<Name extends Answered<Methods>>(
    method: Name,
    message: unknown,
  ): Checked<RpcOutcome<ResultOf<Methods[Name]>>>;
  /** The response to a call, with a result that must suit its method. */
  respond<Name extends Answered<Methods>>(
    call: { method: Name; id: RpcId },
    result: ResultOf<Methods[Name]>,
  ): RpcSuccessResponse<ResultOf<Methods[Name]>>;
}

export interface McpService<Methods> extends RpcService<Methods> {
  /** Checks the `params` of a `tools/call`, which is what an MCP SDK hands to a server. */
  validateToolCall(params: unknown): Checked<
    ToolCall<Methods>,
    {
      error: RpcError;
      /** Set if only the arguments are wrong. From MCP 2025-11-25 it is sent in place of `error`. */
      result?: { resultType: "complete"; isError: true; content: { type: "text"; text: string }[] };
    }
  >;
  /** Wraps a result as `structuredContent`, with the same JSON as text for older clients. */
  toolResult<Name extends Answered<Methods>>(
    tool: Name,
    result: ResultOf<Methods[Name]>,
  ): ToolResult<ResultOf<Methods[Name]>>;
}

/** An entry of MCP's `tools/list`. */
export type CompactTool = {
  name: string;
  description?: string;
  inputSchema: {
    type: "object";
    properties?: Record<string, object>;
    required?: string[];
    [keyword: string]: unknown;
  };
  annotations?: { readOnlyHint: boolean };
};

export interface ToolOptions {
  /** Lists only the tools of these capabilities, each by its name or the end of it. By default, all. */
  capabilities?: readonly string[] | undefined;
}

/** Text values, or values that a framework has already converted. */
export type Fields = Iterable<readonly [string, unknown]> | Readonly<Record<string, unknown>>;

export interface RequestParts {
  path?: Fields;
  query?: Fields;
  headers?: Fields;
  body?: unknown;
}

export interface ResponseParts {
  status: number;
  headers?: Fields;
  body?: unknown;
}

export type InputOf<Operation> = {
  [Part in keyof Operation as Part extends "path" | "query" | "headers" | "cookies" | "body"
    ? Part
    : never]: Operation[Part];
};

/** The responses of an operation, which narrow on `status`. */
export type OutputOf<Operation> = Operation extends { responses: infer Responses }
  ? {
      [Status in keyof Responses]: {
        status: Status extends number ? Status : number;
        error?: undefined;
      } & Responses[Status];
    }[keyof Responses]
  : never;

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type NumberIn<Text> = Text extends `${infer Value extends number}` ? Value : never;

/** A 4xx or 5xx that the service document does not list. `error` has what the body says, which may be nothing. */
export interface ProtocolError {
  status: NumberIn<`${4 | 5}${Digit}${Digit}`>;
  headers: { "retry-after"?: string };
  body: unknown;
  error: { code?: string; content?: string; continue_url?: string };
}

/** What UCP's prose lets an operation answer beyond its listed responses, with one of these statuses. */
type UnlistedOutputOf<Operation, Status> =
  | (Operation extends { errorResponse: infer Failed }
      ? { status: 200; headers: Record<never, never>; body: Failed; error?: undefined }
      : never)
  | (Operation extends { protocolErrors: true }
      ? [Status & ProtocolError["status"]] extends [never]
        ? never
        : ProtocolError
      : never);

export interface RouteOptions {
  /** The capabilities that are served below the base path. By default, all. */
  capabilities?: readonly string[] | undefined;
}

/** Why the guard refused a request. */
export interface Refusal {
  status: 400 | 413 | 415;
  /** Each path starts with `path`, `query`, `headers`, `cookies` or `body`. */
  issues: Issue[];
  messages: [ErrorMessage, ...ErrorMessage[]];
}

export interface GuardOptions {
  /** The default is 1 MiB. */
  maxBodyBytes?: number;
  /** The path parameters, if the framework has them. By default they are read from the end of the URL. */
  path?: Fields;
  /** The protocol version that an error states. The default is that of the service documents. */
  version?: string;
  /** Makes the body of an error, for a protocol that words its errors differently. */
  errorBody?: (refusal: Refusal) => unknown;
}

export type Guarded<Input> =
  | {
      ok: true;
      value: Input;
      /** The body as it arrived, for checking a digest or a signature. */
      rawBody: Uint8Array;
    }
  | { ok: false; issues: Issue[]; response: Response };

export interface HttpService<Operations> {
  readonly operations: readonly (keyof Operations)[];
  describe(operation: keyof Operations): HttpDescription;
  /** Reads and checks a request, and gives its typed input or the response that refuses it. */
  guard<Name extends keyof Operations>(
    operation: Name,
    request: Request,
    options?: GuardOptions,
  ): Promise<Guarded<InputOf<Operations[Name]>>>;
  /** The operation that a request's method and path name, below the path that the service is mounted on. */
  route(
    request: { method: string; url: string },
    basePath?: string,
    options?: RouteOptions,
  ): keyof Operations | undefined;
  validateRequest<Name extends keyof Operations>(
    operation: Name,
    parts: RequestParts,
  ): CheckedRequest<InputOf<Operations[Name]>>;
  validateResponse<Name extends keyof Operations, Status extends number = number>(
    operation: Name,
    parts: ResponseParts & { status: Status },
  ): Checked<OutputOf<Operations[Name]> | UnlistedOutputOf<Operations[Name], Status>>;
}
