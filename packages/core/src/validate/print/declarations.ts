import { block } from "./code.js";

/** The top level of printed code. Code that is added twice is declared once. Each `add` gives the name to use. */
export class Declarations {
  readonly #printed: string[] = [];
  readonly #namesByCode = new Map<string, string>();
  #count = 0;

  get code(): string {
    return this.#printed.join("\n");
  }

  addConstant(prefix: string, expression: string): string {
    const code = expression.startsWith("/") ? expression : `/* @__PURE__ */ (() => ${expression})()`;
    return this.#add(prefix, code, (name) => `const ${name} = ${code};`);
  }

  /** A name for a function that is called before it is added. */
  promiseFunction(): string {
    return this.#newName("check");
  }

  addFunction(body: readonly string[], promisedName?: string): string {
    const print = (name: string): string => block(`function ${name}(value, depth)`, body).join("\n");
    if (promisedName === undefined) return this.#add("check", body.join("\n"), print);
    this.#printed.push(print(promisedName));
    return promisedName;
  }

  #add(prefix: string, code: string, print: (name: string) => string): string {
    let name = this.#namesByCode.get(code);
    if (name === undefined) {
      name = this.#newName(prefix);
      this.#namesByCode.set(code, name);
      this.#printed.push(print(name));
    }
    return name;
  }

  #newName(prefix: string): string {
    return `${prefix}${this.#count++}`;
  }
}
