import { isNamed } from "@ucp/protocol/declarations/capabilities";
import { nearestName } from "@ucp/protocol/json/nearest-name";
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
  const tools = methods.filter(([, method]) => method.isTool);
  const served = tools.flatMap(([, method]) => method.capabilities);
  const extensions = (setup.extensions ?? []).map(({ name }) => name);
  const active = capabilities && fullNamesOf(capabilities, [...new Set([...served, ...extensions])]);
  if (active?.length && !active.some((name) => served.includes(name)))
    throw new TypeError(`An extension has no tools of its own. Name what ${active[0]} extends too.`);
  return tools
    .filter(([, method]) => servesOnly(method, active))
    .map(([name, method]) => compactTool(name, method, inputSchemaOf(method.params, setup)));
}

/** A profile also lists capabilities that have no tools, so beside a known one their full names are let be. */
function fullNamesOf(asked: readonly string[], known: readonly string[]): string[] {
  const hasKnown = asked.some((one) => known.some((name) => isNamed(name, one)));
  return asked.flatMap((one) => {
    const names = known.includes(one) ? [one] : known.filter((name) => isNamed(name, one));
    if (names.length > 1)
      throw new TypeError(`"${one}" could be ${names.join(" or ")}. Write the full name.`);
    if (names.length === 1) return names;
    if (hasKnown && one.split(".").length > 2 && nearestName(one, known, 2) === undefined) return [];
    throw new TypeError(`No capability of these tools is called "${one}". There are: ${known.join(", ")}.`);
  });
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
