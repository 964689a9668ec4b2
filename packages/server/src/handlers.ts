import type { MethodName } from "@ucp/protocol/messages/method-name";
import type { Context } from "./context.js";

type TypesOf<Extensions> = {
  [Index in keyof Extensions]: Extensions[Index] extends { "~types"?: infer Types extends object }
    ? Types
    : object;
};

/** The generated types of one transport's operations, with the extensions applied. */
export type Definitions<Services, Extensions, Transport> = Services extends {
  rest: { "~definitions"?: infer Generic };
}
  ? (Generic & { extensions: TypesOf<Extensions> })[Transport & keyof Generic]
  : never;

type OneOrAll<Values, Name = keyof Values> = Name extends keyof Values
  ? [keyof Values] extends [Name]
    ? Values[Name]
    : Values
  : never;

/** No argument for no members, the member itself for one, and the object for more. */
type ArgumentFor<Values> = [keyof Values] extends [never] ? [] : [id: OneOrAll<Values>];

type Shape<Ids, Body extends unknown[], Result> = { inputs: [...ArgumentFor<Ids>, ...Body]; result: Result };

type RestShape<Operation> = Operation extends { path: infer Ids; responses: infer Responses; body?: unknown }
  ? Shape<
      Ids,
      [Operation["body"]] extends [undefined] ? [] : [body: Operation["body"]],
      {
        [Status in keyof Responses]: `${Status & (string | number)}` extends `2${string}`
          ? Responses[Status]["body" & keyof Responses[Status]]
          : never;
      }[keyof Responses]
    >
  : never;

type IsObject<Value> =
  NonNullable<Value> extends readonly unknown[] ? false : NonNullable<Value> extends object ? true : false;

type Members<Params, AreObjects> = {
  [Name in keyof Params as Name extends "meta"
    ? never
    : IsObject<Params[Name]> extends AreObjects
      ? Name
      : never]: Params[Name];
};

type McpShape<Method> = Method extends { params: infer Params; result: infer Result }
  ? Shape<
      Members<Params, false>,
      [keyof Members<Params, true>] extends [never] ? [] : [body: OneOrAll<Members<Params, true>>],
      Result
    >
  : never;

/** A response whose `ucp` may be left out, since the server fills it in. */
export type WithoutUcp<Response> = Response extends { ucp: infer Ucp }
  ? Ucp extends { status: "error" }
    ? Response
    : { [Name in keyof Response as Name extends "ucp" ? never : Name]: Response[Name] } & {
        ucp?: Partial<Ucp>;
      }
  : Response;

type Handler<Definition, Of, Principal> = Of extends { inputs: infer Inputs extends unknown[] }
  ? (
      ...inputs: [...inputs: Inputs, context: Context<Principal>]
    ) => Awaitable<WithoutUcp<Of["result" & keyof Of]> | Definition["errorResponse" & keyof Definition]>
  : never;

export type Awaitable<Value> = Value | Promise<Value>;

/** A webhook is sent by the business, and a permalink is a page of its site. */
type Served<Operations> = {
  [Name in keyof Operations as Operations[Name] extends { webhook: string }
    ? never
    : [RestShape<Operations[Name]>["result"]] extends [never]
      ? never
      : Name]: Operations[Name];
};

/** An operation that serves several capabilities belongs to the last. */
type CapabilityOf<Definition> = Definition extends { capabilities: [...unknown[], infer Name extends string] }
  ? Name
  : never;

type Grouped<Rest, Mcp, Principal> = {
  [Capability in CapabilityOf<Rest[keyof Rest] | Mcp[keyof Mcp]>]: {
    [Name in keyof Rest | keyof Mcp as Capability extends CapabilityOf<
      Name extends keyof Rest ? Rest[Name] : Mcp[Name & keyof Mcp]
    >
      ? MethodName<Name>
      : never]: Name extends keyof Rest
      ? Handler<Rest[Name], RestShape<Rest[Name]>, Principal>
      : Handler<Mcp[Name & keyof Mcp], McpShape<Mcp[Name & keyof Mcp]>, Principal>;
  };
};

/** For each capability of some generated services, a handler for each of its operations. */
export type HandlersOf<Services, Extensions, Principal> = Grouped<
  Served<Definitions<Services, Extensions, "rest">>,
  Definitions<Services, Extensions, "mcp">,
  Principal
>;
