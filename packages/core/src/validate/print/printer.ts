import {
  type JsonType,
  type Lookup,
  type Schema,
  type SchemaObject,
  typesOf,
} from "@ucp/standalone/json-schema/schema";
import { flatten } from "../../normalize/flatten.js";
import { arrayTerms } from "./arrays.js";
import { ARGUMENT, all, any, failUnless, literal, not, returnAll, type Subject, typeTest } from "./code.js";
import { combinatorTerms } from "./combinators.js";
import { Declarations } from "./declarations.js";
import { ForkCounter, MAX_FORKS } from "./forks.js";
import { FORMAT_TESTS, type Helper } from "./formats.js";
import { objectTerms } from "./objects.js";
import { allowedValueTerms, numberTerms, stringTerms } from "./scalars.js";
import { SchemaKeys } from "./schema-keys.js";

type TermPrinter = (schema: SchemaObject, subject: Subject, printer: PredicatePrinter) => string[];

const TERMS_BY_TYPE: readonly [JsonType, TermPrinter][] = [
  ["number", numberTerms],
  ["string", stringTerms],
  ["array", arrayTerms],
  ["object", objectTerms],
];

/** Keywords that descend or branch. A schema with none of them is short enough to print where it is used. */
const STRUCTURE = `properties patternProperties additionalProperties unevaluatedProperties propertyNames items
  prefixItems unevaluatedItems contains allOf anyOf oneOf not if dependentSchemas`.split(/\s+/);

/** Past this many functions in progress the next one waits, so that a long chain of references fits the stack. */
const MAX_OPEN = 64;

/** Prints schemas as JavaScript functions `(value, depth) => boolean`, which share what they have in common. */
export class PredicatePrinter {
  /** The exports of `../standalone` that the code calls. */
  readonly helpers = new Set<Helper>(["isMembers"]);
  readonly #declarations = new Declarations();
  readonly #namesByConjuncts = new Map<string, string>();
  readonly #keys = new SchemaKeys();
  /** The functions being printed, each with the name that it was given if it turned out to be recursive. */
  readonly #open = new Map<string, string | undefined>();
  readonly #postponed: [name: string, schema: Schema][] = [];
  readonly #forks = new ForkCounter();

  constructor(
    readonly lookup: Lookup,
    readonly assertsFormats: boolean = true,
  ) {}

  /** The declarations of all that has been asked for. None has a side effect. */
  get code(): string {
    return this.#declarations.code;
  }

  /** The name of the function that tests a schema. */
  predicate(schema: Schema): string {
    const name = this.#nameOf(schema);
    this.#forks.noteCall(name);
    return name;
  }

  #nameOf(schema: Schema): string {
    const key = this.#keys.of(schema, this.lookup);
    const known = this.#namesByConjuncts.get(key);
    if (known !== undefined) return known;
    if (this.#open.has(key)) {
      const promised = this.#open.get(key) ?? this.#declarations.promiseFunction();
      this.#open.set(key, promised);
      return promised;
    }
    if (this.#open.size >= MAX_OPEN) {
      const promised = this.#declarations.promiseFunction();
      this.#namesByConjuncts.set(key, promised);
      this.#postponed.push([promised, schema]);
      return promised;
    }
    const name = this.#print(schema, key, undefined);
    while (this.#open.size === 0 && this.#postponed.length > 0) {
      for (const [promised, next] of this.#postponed.splice(0))
        this.#print(next, this.#keys.of(next, this.lookup), promised);
    }
    return name;
  }

  /**
   * A function that was named before it was printed may be part of a cycle. It watches the depth and
   * remembers its verdicts, as does one below which the work could double too often.
   */
  #print(schema: Schema, key: string, promisedName: string | undefined): string {
    this.#open.set(key, promisedName);
    const { body, forks } = this.#forks.within(() => this.#body(flatten(schema, this.lookup)));
    const promised = this.#open.get(key);
    const isRemembered = promised !== undefined || forks >= MAX_FORKS;
    const name = this.declareFunction(
      isRemembered
        ? [`return ${this.helper("checkOnce")}(${this.declareFunction(body)}, value, depth);`]
        : body,
      promised,
    );
    if (!isRemembered) this.#forks.record(name, forks);
    this.#open.delete(key);
    this.#namesByConjuncts.set(key, name);
    return name;
  }

  /** An expression that tests a subject: in place if the schema is short, else by a call. */
  test(schema: Schema, subject: Subject): string {
    if (typeof schema === "boolean") return String(schema);
    const flat = flatten(schema, this.lookup);
    if (!flat) return "false";
    // A condition or a branch written in place can use the members that its parent has read.
    const isLocal =
      subject.code === ARGUMENT.code && typeof schema === "object" && !schema.$ref && !schema.allOf;
    const isShort = isLocal || STRUCTURE.every((keyword) => flat[keyword] === undefined);
    return isShort ? all(this.terms(flat, subject)) : this.call(this.predicate(schema), subject);
  }

  /** The conditions of a flattened schema, the cheap ones first. */
  terms(flat: SchemaObject, subject: Subject): string[] {
    this.#forks.noteSchema(flat);
    const types = typesOf(flat);
    const [only] = types?.length === 1 ? types : [];
    const checked: Subject = only && !subject.type ? { ...subject, type: only } : subject;
    const byType = TERMS_BY_TYPE.flatMap(([type, print]) => {
      // A number too large for a double is parsed as Infinity, and bounds still apply to it.
      const applies =
        type === "number" && !checked.type ? `typeof ${checked.code} === "number"` : typeTest(type, checked);
      if (applies === "false") return [];
      return applies === "true"
        ? print(flat, checked, this)
        : any([not(applies), all(print(flat, { ...checked, type }, this))]);
    });
    return [
      types ? any(types.map((type) => typeTest(type, subject))) : "true",
      ...allowedValueTerms(flat, checked, this),
      ...byType,
      ...combinatorTerms(flat, checked, this),
    ];
  }

  call(name: string, { code, level }: Subject): string {
    return `${name}(${code}, ${level === 0 ? "depth" : `depth + ${level}`})`;
  }

  member(object: Subject, name: string): Subject {
    const level = object.level + 1;
    if (!object.variables) return { code: this.#read(object.code, name), level };
    const code = object.variables.get(name) ?? `member${object.variables.size}`;
    object.variables.set(name, code);
    return { code, level };
  }

  helper(name: Helper): string {
    this.helpers.add(name);
    return name;
  }

  /** The function that asserts a format, if one does. */
  format(format: string): string | undefined {
    const test = this.assertsFormats ? FORMAT_TESTS.get(format) : undefined;
    return test && this.helper(test);
  }

  /** An object literal of the functions that assert these formats. */
  formatTable(formats: Iterable<string>): string {
    const entries = [...formats].filter((format) => this.format(format));
    return `{${entries.map((format) => `${literal(format)}: ${this.format(format)}`).join(", ")}}`;
  }

  pattern(source: string): string {
    return this.declareConstant("pattern", String(new RegExp(source, "u")));
  }

  /** Names an expression, which must have no side effect. */
  declareConstant(prefix: string, expression: string): string {
    return this.#declarations.addConstant(prefix, expression);
  }

  declareFunction(body: readonly string[], promisedName?: string): string {
    return this.#declarations.addFunction(body, promisedName);
  }

  #read(object: string, name: string): string {
    if (name in Object.prototype) return `${this.helper("memberOf")}(${object}, ${literal(name)})`;
    return /^[a-z_]\w*$/i.test(name) ? `${object}.${name}` : `${object}[${literal(name)}]`;
  }

  #body(flat: SchemaObject | false): string[] {
    if (!flat) return ["return false;"];
    if (flat.type !== "object") return returnAll(this.terms(flat, ARGUMENT));
    const variables = new Map<string, string>();
    const terms = this.terms(flat, { ...ARGUMENT, type: "object", variables });
    return [
      ...failUnless(typeTest("object", ARGUMENT)),
      ...[...variables].map(([name, variable]) => `const ${variable} = ${this.#read("value", name)};`),
      ...returnAll(terms),
    ];
  }
}
