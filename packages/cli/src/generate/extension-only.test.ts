import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { shippedFolder } from "@ucp/core";
import { expect, test } from "vitest";
import { runCli, tempFolder } from "../support/run-cli.test-util.js";

const MODULES = fileURLToPath(new URL("../../../../node_modules", import.meta.url));
const CHECKOUT = "https://ucp.dev/2026-04-08/schemas/shopping/checkout.json";

function expectToRun(cwd, source) {
  symlinkSync(MODULES, join(cwd, "node_modules"));
  writeFileSync(join(cwd, "use.mts"), `import assert from "node:assert/strict";\n${source}`);
  const compile = [
    join(MODULES, ".bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--types",
    "node",
    "use.mts",
  ];
  for (const [command, ...args] of [compile, [process.execPath, "use.mjs"]]) {
    const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8" });
    expect(status, stdout + stderr).toBe(0);
  }
}

// "totals" is also the name of one of the release's types.
test.each(["wrap", "totals"])(
  "the extension %s alone gives the full output's types, verdicts and issues",
  async (word) => {
    const fee = { $ref: "https://ucp.dev/2026-04-08/schemas/shopping/types/amount.json" };
    const added = { properties: { paper: { type: "object", required: ["fee"], properties: { fee } } } };
    const schema = {
      name: `com.example.${word}`,
      $defs: { "dev.ucp.shopping.checkout": { allOf: [{ $ref: CHECKOUT }, added] } },
    };
    const folder = tempFolder({ "wrap.json": schema });
    const generate = (out, ...flags) =>
      runCli(["generate", "--extension", join(folder, "wrap.json"), "--out", join(folder, out), ...flags]);
    expect(await generate("own", "--extension-only")).toMatchObject({ code: 0 });
    expect(await generate("all", "--emit", "validators")).toMatchObject({ code: 0 });
    const size = (out) => readFileSync(join(folder, out, "validators/index.js")).length;
    expect(size("own")).toBeLessThan(size("all") / (word === "wrap" ? 10 : 2));
    expect(readdirSync(join(folder, "own/docs"))).toEqual(["index.md", "wrap.md"]);
    expect(readFileSync(join(folder, "own/docs/wrap.md"), "utf8")).not.toMatch(/\.md[#)]/);
    expectToRun(
      folder,
      `import * as own from "./own/validators/index.js";
    import * as all from "./all/validators/index.js";
    const line_items = [{ item: { id: "a" }, quantity: 1 }];
    const fee: number | undefined = own.checkoutCreateRequest.with(own.${word}, own.discount).parse({ line_items, paper: { fee: 3 } }).paper?.fee;
    assert.equal(fee, 3);
    for (const body of [{ line_items }, { line_items, paper: { fee: -1 } }, { line_items: [{}], paper: {} }, { paper: { fee: 1 } }]) {
      assert.deepEqual(own.wrapCheckoutCreateRequest.validate(body), all.wrapCheckoutCreateRequest.validate(body));
      assert.deepEqual(own.checkoutCreateRequest.with(own.${word}).validate(body), all.checkoutCreateRequest.with(all.${word}).validate(body));
    }`,
    );
  },
);

test("it needs an extension on a shipped release", async () => {
  const { code, stderr } = await runCli(["generate", "--extension-only", "--out", tempFolder()]);
  expect([code, stderr]).toEqual([2, expect.stringContaining("--extension")]);
});

test("a service that shares a method's name with a released one keeps its own", async () => {
  const booking = { name: "booking", required: true, schema: { $ref: "booking.json" } };
  const folder = tempFolder({
    "in/hire/booking.json": { name: "com.example.hire.booking", type: "object", required: ["days"] },
    "in/hire/mcp.openrpc.json": {
      openrpc: "1.3.2",
      info: { title: "Hire", version: "1" },
      methods: [{ name: "create_cart", params: [booking], result: booking }],
    },
  });
  // The new service is loaded first, and the release is a plain copy.
  const sources = ["--source", join(folder, "in"), "--extension", join(shippedFolder(), "2026-04-08")];
  expect(
    await runCli(["generate", ...sources, "--emit", "services", "--out", join(folder, "out")]),
  ).toMatchObject({ code: 0 });
  expectToRun(
    folder,
    `import { mcp } from "./out/services/index.js";
    import { mcp as hire } from "./out/services.hire/index.js";
    const params = { booking: { days: 2 } };
    assert.deepEqual([hire.params("create_cart").is(params), mcp.params("create_cart").is(params)], [true, false]);`,
  );
});
