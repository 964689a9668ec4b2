import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { hasCommonJs, listedEntryPoints, publishedPackages, ROOT } from "../workspace.js";
import { packing, run, tool } from "./packing.test-util.js";

const OLDEST_TYPESCRIPT = "5.0.4";
const NODE_VERSIONS = ["20.19.0", "24.9.0"];

const { tarballOf, install } = packing();
const packages = publishedPackages().filter(hasCommonJs);
const specifiers = packages.flatMap(listedEntryPoints);

const CONSUMER = `
  ${specifiers.map((one, at) => `import * as entry${at} from "${one}";`).join("\n")}
  import type { CheckoutCreateRequest, Exact } from "@ucp/types/2026-04-08";
  import { validateResponse } from "@ucp/validators";
  import { checkoutCreateRequest, discount, fulfillment } from "@ucp/validators/2026-04-08";
  import { rest } from "@ucp/validators/2026-04-08/services";

  export const entries: object[] = [${specifiers.map((_, at) => `entry${at}`)}];
  const body: Exact<CheckoutCreateRequest> = { line_items: [{ item: { id: "a" }, quantity: 1 }] };
  // @ts-expect-error: a misspelt field.
  export const misspelt: typeof body = { ...body, buyer: { emial: "a" } };

  export async function verdicts(): Promise<string> {
    const extended = checkoutCreateRequest.with(discount, fulfillment).parse({ ...body, discounts: { codes: ["A"] } });
    const codes: string[] | undefined = extended.discounts?.codes;
    // @ts-expect-error: a create request has no status.
    extended.status;
    const response = await validateResponse({ ucp: { version: "2026-04-08", status: "error" }, messages: [] });
    return [codes, checkoutCreateRequest.is({}), response.ok || response.issues[0]?.code, typeof rest.with].join();
  }`;
const VERDICTS = "A,false,minItems,function";

let folder = "";
beforeAll(() => {
  const tarballs = packages.map(({ manifest }) => tarballOf(manifest.name));
  const tools = ["jest@30.5.2", `typescript@${OLDEST_TYPESCRIPT}`];
  folder = install("hosts", "--ignore-scripts", ...tarballs, ...tools);
  for (const file of ["consumer.ts", "consumer.mts", "consumer.cts"])
    writeFileSync(join(folder, file), CONSUMER);
  const emit = ["--module", "nodenext", "--target", "es2022", "--skipLibCheck"];
  run(folder, tool("tsc"), ...emit, "consumer.mts", "consumer.cts");
});

test("the docs name the oldest TypeScript that is tested", () => {
  const minor = OLDEST_TYPESCRIPT.replace(/\.\d+$/, "");
  expect(readFileSync(join(ROOT, "docs/implement/types.md"), "utf8")).toContain(
    `TypeScript ${minor} or later`,
  );
});

test.each([
  ["oldest", "node10", "commonjs", ["consumer.ts"]],
  ["oldest", "node16", "node16", ["consumer.mts", "consumer.cts"]],
  ["oldest", "bundler", "esnext", ["consumer.ts"]],
  ["newest", "node16", "node16", ["consumer.mts", "consumer.cts"]],
  ["newest", "bundler", "esnext", ["consumer.ts"]],
])(
  "the %s TypeScript compiles every entry point under %s resolution",
  (age, moduleResolution, module, files) => {
    // Declarations are checked too, so a broken import in one cannot turn a type into `any`.
    const compilerOptions = {
      strict: true,
      noEmit: true,
      target: "es2022",
      types: [],
      module,
      moduleResolution,
    };
    const project = `${age}-${moduleResolution}.json`;
    writeFileSync(join(folder, project), JSON.stringify({ compilerOptions, files }));
    const tsc = age === "oldest" ? join(folder, "node_modules/.bin/tsc") : tool("tsc");
    expect(run(folder, tsc, "-p", project)).toBe("");
  },
);

test.each(NODE_VERSIONS)(
  "Node %s loads every entry point by import, by require and under Jest",
  (version) => {
    const node = join(install(`node-${version}`, `node@${version}`), "node_modules/.bin/node");
    expect(run(folder, node, "--version")).toBe(`v${version}\n`);
    for (const file of ["./consumer.mjs", "./consumer.cjs"]) {
      const script = `import("${file}").then((one) => one.verdicts()).then(console.log)`;
      expect(run(folder, node, "-e", script)).toBe(`${VERDICTS}\n`);
    }
    writeFileSync(
      join(folder, "consumer.test.js"),
      `test("loads", async () => expect(await require("./consumer.cjs").verdicts()).toBe("${VERDICTS}"));`,
    );
    const { numPassedTests } = JSON.parse(run(folder, node, "node_modules/jest/bin/jest.js", "--json"));
    expect(numPassedTests).toBe(1);
  },
);
