// The types of generated services. This file is shipped as a declaration file, so it holds only types.

export interface Issue {
  path: (string | number)[];
  code: string;
  message: string;
}

export type Checked<T, Failure = unknown> =
  { ok: true; value: T } | ({ ok: false; issues: Issue[] } & Failure);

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
  content: { type: "text"; text: string }[];
  structuredContent: Result;
};

export type ParamsOf<Method> = Method extends { params: infer Params } ? Params : never;
export type ResultOf<Method> = Method extends { result: infer Result } ? Result : never;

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
  { id: RpcId; result: Result; error?: undefined } | { id: RpcId; result?: undefined; error: RpcError };

export interface RpcService<Methods> {
  readonly methods: readonly (keyof Methods)[];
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
  validateToolCall(params: unknown): Checked<ToolCall<Methods>, { error: RpcError }>;
  /** Wraps a result as `structuredContent`, with the same JSON as text for older clients. */
  toolResult<Name extends Answered<Methods>>(
    tool: Name,
    result: ResultOf<Methods[Name]>,
  ): ToolResult<ResultOf<Methods[Name]>>;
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
      [Status in keyof Responses]: { status: Status extends number ? Status : number } & Responses[Status];
    }[keyof Responses]
  : never;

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
  /** Reads and checks a request, and gives its typed input or the response that refuses it. */
  guard<Name extends keyof Operations>(
    operation: Name,
    request: Request,
    options?: GuardOptions,
  ): Promise<Guarded<InputOf<Operations[Name]>>>;
  /** The operation that a request's method and path name, below the path that the service is mounted on. */
  route(request: { method: string; url: string }, basePath?: string): keyof Operations | undefined;
  validateRequest<Name extends keyof Operations>(
    operation: Name,
    parts: RequestParts,
  ): Checked<InputOf<Operations[Name]>>;
  validateResponse<Name extends keyof Operations>(
    operation: Name,
    parts: ResponseParts,
  ): Checked<OutputOf<Operations[Name]>>;
}
