import type { Call, Operand, Query, Segment, Selector, Test } from "./syntax.js";

const MAX_NESTING = 64;
const SPACE = /[ \t\n\r]*/y;
const NAME = /[A-Za-z_\u0080-\ud7ff\ue000-\u{10ffff}][\w\u0080-\ud7ff\ue000-\u{10ffff}]*/uy;
const INTEGER = /0|-?[1-9]\d*/y;
const CONSTANT = /(?:true|false|null)(?![\w(])|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/y;
const FUNCTION = /[a-z][a-z\d_]*(?=\()/y;
const OPERATOR = /[=!<>]=|[<>]/y;
const ESCAPE = /[bfnrt/\\]|u[\dA-Fa-f]{4}/y;

const SIGNATURES = new Map<string, { takes: readonly ("value" | "nodes")[]; gives: "value" | "logical" }>([
  ["length", { takes: ["value"], gives: "value" }],
  ["count", { takes: ["nodes"], gives: "value" }],
  ["value", { takes: ["nodes"], gives: "value" }],
  ["match", { takes: ["value", "value"], gives: "logical" }],
  ["search", { takes: ["value", "value"], gives: "logical" }],
]);

class Malformed extends Error {}

/** Gives `undefined` unless the text is a well-formed and well-typed RFC 9535 query. */
export function parseJsonPath(text: string): Query | undefined {
  try {
    return new Parser(text).whole();
  } catch (thrown) {
    if (thrown instanceof Malformed) return undefined;
    throw thrown;
  }
}

function ensure(condition: unknown): asserts condition {
  if (!condition) throw new Malformed();
}

function isValue(operand: Operand): boolean {
  if (operand.kind === "literal") return true;
  if (operand.kind === "call") return SIGNATURES.get(operand.name)?.gives === "value";
  return operand.segments.every(
    ({ descends, selectors: [only, ...others] }) =>
      !descends && others.length === 0 && (only?.kind === "name" || only?.kind === "index"),
  );
}

class Parser {
  #at = 0;
  #nesting = 0;

  constructor(readonly text: string) {}

  whole(): Query {
    ensure(this.#take("$"));
    const query = this.#query(true);
    ensure(this.#at === this.text.length);
    return query;
  }

  #take(token: string): boolean {
    const found = this.text.startsWith(token, this.#at);
    if (found) this.#at += token.length;
    return found;
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.text)?.[0];
    this.#at += found?.length ?? 0;
    return found;
  }

  /** Takes a token and the space around it. Space before an absent token is taken too. */
  #takeSpaced(token: string): boolean {
    this.#match(SPACE);
    return this.#take(token) && this.#match(SPACE) !== undefined;
  }

  #separated<T>(separator: string, read: () => T): T[] {
    ensure(++this.#nesting <= MAX_NESTING);
    this.#match(SPACE);
    const parts = [read()];
    while (this.#takeSpaced(separator)) parts.push(read());
    this.#nesting--;
    return parts;
  }

  #query(fromRoot: boolean): Query {
    const segments: Segment[] = [];
    for (;;) {
      const end = this.#at;
      this.#match(SPACE);
      const descends = this.#take("..");
      if (this.#take("[")) {
        segments.push({ descends, selectors: this.#separated(",", () => this.#selector()) });
        ensure(this.#take("]"));
      } else if (descends || this.#take(".")) segments.push({ descends, selectors: [this.#shorthand()] });
      else {
        this.#at = end;
        return { kind: "query", fromRoot, segments };
      }
    }
  }

  #shorthand(): Selector {
    if (this.#take("*")) return { kind: "wildcard" };
    const name = this.#match(NAME);
    ensure(name);
    return { kind: "name", name };
  }

  #selector(): Selector {
    if (this.#take("*")) return { kind: "wildcard" };
    if (this.#take("?")) return { kind: "filter", test: this.#or() };
    const name = this.#string();
    if (name !== undefined) return { kind: "name", name };
    const start = this.#integer();
    if (!this.#takeSpaced(":")) {
      ensure(start !== undefined);
      return { kind: "index", index: start };
    }
    const end = this.#integer();
    return { kind: "slice", start, end, step: (this.#takeSpaced(":") ? this.#integer() : undefined) ?? 1 };
  }

  #integer(): number | undefined {
    const digits = this.#match(INTEGER);
    if (digits === undefined) return undefined;
    ensure(Number.isSafeInteger(Number(digits)));
    return Number(digits);
  }

  #string(): string | undefined {
    const mark = ["'", '"'].find((one) => this.#take(one));
    if (!mark) return undefined;
    let value = "";
    while (!this.#take(mark)) {
      const character = this.text[this.#at++];
      ensure(character !== undefined && character >= " ");
      value += character === "\\" ? this.#escaped(mark) : character;
    }
    ensure(!/\p{Surrogate}/u.test(value));
    return value;
  }

  #escaped(mark: string): string {
    if (this.#take(mark)) return mark;
    const sequence = this.#match(ESCAPE);
    ensure(sequence);
    return JSON.parse(`"\\${sequence}"`);
  }

  #or(): Test {
    const and = (): Test => ({ kind: "and", tests: this.#separated("&&", () => this.#basic()) });
    return { kind: "or", tests: this.#separated("||", and) };
  }

  #basic(): Test {
    if (this.#takeSpaced("!")) return { kind: "not", test: this.#group() ?? this.#asTest(this.#operand()) };
    const group = this.#group();
    if (group) return group;
    const left = this.#operand();
    this.#match(SPACE);
    const operator = this.#match(OPERATOR);
    if (!operator) return this.#asTest(left);
    this.#match(SPACE);
    const right = this.#operand();
    ensure(isValue(left) && isValue(right));
    return { kind: "compare", operator, left, right };
  }

  #group(): Test | undefined {
    if (!this.#take("(")) return undefined;
    const test = this.#or();
    ensure(this.#take(")"));
    return test;
  }

  #asTest(operand: Operand): Test {
    ensure(operand.kind === "query" || (operand.kind === "call" && !isValue(operand)));
    return operand;
  }

  #operand(): Operand {
    if (this.#take("@")) return this.#query(false);
    if (this.#take("$")) return this.#query(true);
    const text = this.#string();
    if (text !== undefined) return { kind: "literal", value: text };
    const constant = this.#match(CONSTANT);
    return constant === undefined ? this.#call() : { kind: "literal", value: JSON.parse(constant) };
  }

  #call(): Call {
    const name = this.#match(FUNCTION) ?? "";
    const takes = SIGNATURES.get(name)?.takes;
    ensure(takes && this.#take("("));
    const args = this.#separated(",", () => this.#operand());
    ensure(this.#take(")") && args.length === takes.length);
    ensure(args.every((arg, index) => (takes[index] === "value" ? isValue(arg) : arg.kind === "query")));
    return { kind: "call", name, args };
  }
}
