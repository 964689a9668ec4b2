import type { MethodName } from "@ucp/protocol/messages/method-name";
import type { Exact } from "@ucp/types/2026-08-25";
import type { CallOptions } from "./options.js";
import type { Outcome } from "./outcome.js";

/** An error response comes as a failure, so it is no value. */
type Resource<Body> = Body extends { ucp: { status: "error" } } ? never : Body;

type IdsIn<Route, Path> = Route extends `${string}{${infer Name}}${infer Rest}`
  ? [id: Path[Name & keyof Path], ...ids: IdsIn<Rest, Path>]
  : [];
type BodyOf<Operation> = Operation extends { body: infer Body }
  ? [body: Exact<Body>]
  : Operation extends { body?: undefined }
    ? []
    : Operation extends { body?: infer Body }
      ? [body?: Exact<Body>]
      : [];
type Successes<Responses> = {
  [Status in keyof Responses]: `${Status & (string | number)}` extends `2${string}`
    ? Responses[Status][keyof Responses[Status] & "body"]
    : never;
}[keyof Responses];

type RestMethod<Operation> = Operation extends {
  route: infer Route;
  path: infer Path;
  query: infer Query;
  responses: infer Responses;
}
  ? (
      ...args: [
        ...IdsIn<Route, Path>,
        ...BodyOf<Operation>,
        ...[options?: Omit<CallOptions, "query"> & { query?: Query }],
      ]
    ) => Promise<Outcome<Resource<Successes<Responses>>>>
  : never;

type IsSingle<Keys, All = Keys> = Keys extends unknown ? ([All] extends [Keys] ? true : false) : never;
type RpcBody<Others> = [keyof Others] extends [never]
  ? []
  : IsSingle<keyof Others> extends true
    ? [body: Exact<Others[keyof Others]>]
    : [body: Exact<Others>];

type McpMethod<Method> = Method extends { params: infer Params; result: infer Result }
  ? (
      ...args: [
        ...(Params extends { id: infer Id } ? [id: Id] : []),
        ...RpcBody<Omit<Params, "meta" | "id">>,
        ...[options?: CallOptions],
      ]
    ) => Promise<Outcome<Resource<Result>>>
  : never;

type Routed<Operations> = {
  [Name in keyof Operations]: Operations[Name] extends {
    route: string;
    capabilities: [string, ...string[]];
    responses: infer Responses;
  }
    ? `2${string}` & `${keyof Responses & (string | number)}` extends never
      ? never
      : Name
    : never;
}[keyof Operations];

type Tools<Rpc> = {
  [Name in keyof Rpc]: Rpc[Name] extends { result: unknown; capabilities: [string, ...string[]] }
    ? Name
    : never;
}[keyof Rpc];

/** A method for each operation of a capability, typed by its REST binding if it has one. */
export type Methods<Operations, Rpc> = {
  readonly [Name in keyof Operations as Name extends Routed<Operations>
    ? MethodName<Name>
    : never]: RestMethod<Operations[Name]>;
} & {
  readonly [Name in keyof Rpc as Name extends Exclude<Tools<Rpc>, Routed<Operations>>
    ? MethodName<Name>
    : never]: McpMethod<Rpc[Name]>;
};
