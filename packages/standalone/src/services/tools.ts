import { applyErrata } from "../json-schema/amend.js";
import { compactSchema } from "../json-schema/compact.js";
import type { Schema } from "../json-schema/schema.js";
import { joinedSchema, remembered } from "../validators/joined-schema.js";
import type { CompactTool, ToolOptions } from "./api.js";
import type { Method } from "./rpc.js";
import { extended, isValidator, type Rule, type Setup, type Validator } from "./rules.js";
import { servesOnly } from "./table.js";

/** What a service holds for `compactTools`, which is no method of it so that a bundler can drop it. */
export interface ToolSource {
  readonly "~source": { readonly methods: readonly [string, Method][]; readonly setup: Setup };
}

export function compactTool(
  name: string,
  { description, op }: Pick<Method, "description" | "op">,
  inputSchema: object,
): CompactTool {
  return {
    name,
    ...(description !== undefined && { description }),
    inputSchema: inputSchema as CompactTool["inputSchema"],
    ...(op === "read" && { annotations: { readOnlyHint: true } }),
  };
}

/** The tools of a service, with its extensions and its errata, in a form that a model can afford to read. */
export function compactTools(service: ToolSource, { capabilities }: ToolOptions = {}): CompactTool[] {
  const { methods, setup } = service["~source"];
  return methods
    .filter(([, method]) => method.isTool && servesOnly(method, capabilities))
    .map(([name, method]) => compactTool(name, method, inputSchemaOf(method.params, setup)));
}

function inputSchemaOf(params: Rule, { extensions = [], options }: Setup): object {
  const validators: Validator[] = [];
  const schemaOf = (rule: Rule): Schema => {
    if (isValidator(rule)) return { $ref: `#${validators.push(extended(rule, extensions)) - 1}` };
    if ("members" in rule) {
      const properties = rule.members.map(({ name, description, rule: member }) => [
        name,
        { ...(description && { description }), allOf: [schemaOf(member)] },
      ]);
      const required = rule.members.filter((one) => one.required).map(({ name }) => name);
      return {
        type: "object",
        properties: Object.fromEntries(properties),
        ...(required.length > 0 && { required }),
      };
    }
    if ("allOf" in rule) return { allOf: rule.allOf.map(schemaOf) };
    if ("anyOf" in rule) return { anyOf: rule.anyOf.map(schemaOf) };
    return "oneOf" in rule ? { oneOf: rule.oneOf.map(schemaOf) } : schemaOf(rule.outcome);
  };
  const schema = schemaOf(params);
  const roots = validators.flatMap((validator) => validator["~definitions"]);
  const joined = joinedSchema(roots);
  const lookup = (ref: string): Schema => {
    if (!ref.startsWith("#")) return joined.lookup(ref);
    return { allOf: validators[Number(ref.slice(1))]?.["~definitions"].map(joined.referenceTo) ?? [] };
  };
  return compactSchema(schema, remembered(options?.errata ? (ref) => applyErrata(lookup(ref)) : lookup));
}
