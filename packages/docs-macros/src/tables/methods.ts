import { allOf, type Direction, RESPONSE } from "@ucp/core";
import type { Content, HttpOperation, Method, Parameter, Payload, RpcMethod } from "@ucp/core/services";
import type { Catalog, Linker } from "../catalog.js";
import { blocks, code, prose, table, text } from "../markdown.js";
import { fieldTable } from "./field-table.js";
import { FIELD_COLUMNS, isNamed, type Row, rowsOf } from "./rows.js";
import { securityRows } from "./security.js";
import { shapeOf, variantsOf } from "./structure.js";
import { typeName } from "./type-name.js";

export interface MethodOptions {
  /** Prints only what is sent, or only what comes back. */
  only?: Direction | undefined;
  /** Prints the fields of a named body, and not only a link to its type. */
  expand?: boolean;
}

/** What a service's methods take and give, each schema in the view of its method's operation. */
export class MethodTables {
  constructor(
    readonly catalog: Catalog,
    readonly linker: Linker,
  ) {}

  fields(method: Method, { only, expand = false }: MethodOptions = {}): string {
    const [input, output] = method.kind === "rpc" ? this.#rpc(method, expand) : this.#http(method, expand);
    return blocks(only !== "response" && input, only !== "request" && output);
  }

  headers(operation: HttpOperation): string | undefined {
    const { parameters, responses } = operation;
    const sent = [
      ...securityRows(operation, this.catalog.model.set),
      ...this.#rows(parameters.filter((parameter) => parameter.in === "header")),
    ];
    const returned = this.#rows(responses.find(({ status }) => status.startsWith("2"))?.headers ?? []);
    const section = (title: string, rows: readonly Row[]): string | false =>
      rows.length > 0 && blocks(title, table(["Header", ...FIELD_COLUMNS.slice(1)], rows));
    return (
      blocks(section("**Request headers**", sent), section("**Response headers**", returned)) || undefined
    );
  }

  #rpc({ params, result }: RpcMethod, expand: boolean): [string, string] {
    const returned = result
      ? blocks(prose(result.description ?? ""), this.#payload(result.payload, expand))
      : "None: this is a notification.";
    return [
      blocks("**Params**", params.length > 0 ? table(FIELD_COLUMNS, this.#rows(params)) : "None."),
      blocks("**Result**", returned),
    ];
  }

  #http({ parameters, body, responses }: HttpOperation, expand: boolean): [string, string] {
    const rows = parameters
      .filter((parameter) => parameter.in !== "header")
      .flatMap((parameter) => this.#rows([parameter], `Sent in the ${parameter.in}.`));
    const inputs = blocks(rows.length > 0 && table(FIELD_COLUMNS, rows), body && this.#content(body, expand));
    const outputs = responses.map(({ status, description, content }) =>
      blocks(
        `Status ${text(status)}${description ? `: ${prose(description)}` : "."}`,
        content && this.#content(content, expand && status.startsWith("2")),
      ),
    );
    return [blocks("**Inputs**", inputs || "None."), blocks("**Output**", blocks(...outputs) || "None.")];
  }

  #content({ isJson, mediaType, payload }: Content, expand: boolean): string {
    return blocks(!isJson && `The body is ${code(mediaType)}.`, payload && this.#payload(payload, expand));
  }

  #payload(payload: Payload | undefined, expand: boolean): string {
    if (!payload) return "The document gives no schema.";
    const scope = this.catalog.scope(payload.view, this.linker);
    const schema = scope.lookup(payload.key);
    if (!isNamed(schema, scope)) return fieldTable(schema, scope, { expandVariants: expand });
    const isUnion = variantsOf(shapeOf(schema, scope)) !== undefined;
    const isPlainName = typeof schema === "object" && schema.allOf === undefined && !schema.properties;
    return blocks(
      `Type: ${typeName(schema, scope)}.`,
      (expand || !isPlainName) && fieldTable(schema, scope, { expandVariants: expand && isUnion }),
    );
  }

  #rows(parameters: readonly Parameter[], note = ""): Row[] {
    return parameters.flatMap(({ name, required, description, payload }) => {
      const scope = this.catalog.scope(payload?.view ?? RESPONSE, this.linker);
      const declared = payload ? scope.lookup(payload.key) : true;
      const words = `${description ?? shapeOf(declared, scope).description ?? ""} ${note}`;
      const schema = allOf([declared, { description: words }]);
      const presence = required ? "required" : "optional";
      return rowsOf({ name, schema, presence, requiredWhen: [], cases: [] }, scope);
    });
  }
}
