import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { runCli, tempFolder } from "../../packages/cli/src/support/run-cli.test-util.js";

const here = (path: string) => join(import.meta.dirname, path);
const generated = await runCli(["generate", "--config", here("ucp.config.json")]);
if (generated.code !== 0) throw new Error(generated.stderr);
const { cardFor, response } = await import("./business.js");
const { createCredentialProvider } = await import("./credential-provider.js");

const card = { type: "pan", number: "4242424242424242", cvc: "123" } as const;
const binding = { type: "dev.ucp.shopping.checkout", id: "chk_1" };

function issueToken() {
  const clock = { now: 0 };
  const participants = {
    shop: { business: "shop_1" },
    rival: { business: "shop_2" },
    psp: { processorFor: ["shop_1"] },
  };
  const provider = createCredentialProvider(new Map(Object.entries(participants)), () => clock.now);
  const issued = provider.tokenize({ credential: card, binding, identity: { access_token: "shop_1" } });
  const as = (key: string) => async (body: object) =>
    provider.app.request("/detokenize", {
      method: "POST",
      headers: { Authorization: `Bearer ${key}` },
      body: JSON.stringify(body),
    });
  const paying = (change: object = {}) => ({
    payment: {
      instruments: [
        {
          id: "pi_1",
          handler_id: "platform_wallet",
          type: "card",
          credential: { type: "token", ...issued },
          ...change,
        },
      ],
    },
  });
  return { clock, token: issued.token, as, paying };
}

test("a business redeems the token of a checkout, once", async () => {
  const { as, paying } = issueToken();
  expect(await cardFor("chk_1", paying(), as("shop"))).toEqual({ card });
  expect(await cardFor("chk_1", paying(), as("shop"))).toMatchObject({
    messages: [{ code: "payment_failed" }],
  });
});

test.each([
  [{ type: "bank" }, "invalid $.payment.instruments[0].type"],
  [{ credential: undefined }, "missing $.payment.instruments[0].credential"],
  [{ credential: { type: "token", token: "t" } }, "missing $.payment.instruments[0].credential.expiry"],
  [{ handler_id: "other", type: "bank" }, "payment_failed $.payment.instruments"],
])("an instrument with %j gets a message", async (change, expected) => {
  const { as, paying } = issueToken();
  const outcome = await cardFor("chk_1", JSON.parse(JSON.stringify(paying(change))), as("shop"));
  expect("messages" in outcome && outcome.messages.map(({ code, path }) => `${code} ${path}`)).toEqual([
    expected,
  ]);
});

test.each([
  ["a processor that names the business", "psp", { identity: { access_token: "shop_1" } }, 200],
  ["a processor that names none", "psp", {}, 403],
  ["another business", "rival", {}, 403],
  ["another business that names this one", "rival", { identity: { access_token: "shop_1" } }, 403],
  ["another checkout", "shop", { binding: { ...binding, id: "chk_2" } }, 403],
  ["a stranger", "none", {}, 401],
  ["a request with no binding", "shop", { binding: undefined }, 400],
])("%s", async (_, key, change, status) => {
  const { as, token } = issueToken();
  expect((await as(key)({ token, binding, ...change })).status).toBe(status);
  expect((await as("shop")({ token, binding })).ok).toBe(status !== 200);
});

test("a token expires", async () => {
  const { as, token, clock } = issueToken();
  clock.now = 5 * 60_000;
  expect((await as("shop")({ token, binding })).status).toBe(403);
});

test("a response must carry the handler's config", () => {
  const version = "2026-08-25";
  const totals = ["subtotal", "total"].map((type) => ({ type, amount: 0 }));
  const declaring = (config: object) => ({
    ucp: {
      version,
      payment_handlers: { "com.example.platform_tokenizer": [{ id: "platform_wallet", version, config }] },
    },
    ...{ id: "chk_1", status: "incomplete", currency: "USD", line_items: [], totals, links: [] },
  });
  expect(response.is(declaring({ environment: "sandbox", business_id: "shop_1" }))).toBe(true);
  expect(response.is(declaring({ environment: "sandbox" }))).toBe(false);
});

test("the schemas lint clean, the page checks and renders, and the code compiles", async () => {
  const docs = [here("docs"), "--source", here("schemas")];
  expect(await runCli(["lint", here("schemas")])).toMatchObject({
    code: 0,
    stdout: expect.not.stringContaining("warning"),
  });
  expect(await runCli(["docs", "check", ...docs])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("4 passed"),
  });
  expect(await runCli(["docs", "render", ...docs, "--out", tempFolder()])).toMatchObject({ code: 0 });
  // The repository's compiler, not the older one that another example needs.
  const compiler = join(
    dirname(createRequire(here("../../package.json")).resolve("typescript/package.json")),
    "bin/tsc",
  );
  expect(spawnSync(compiler, ["-p", here(".")], { encoding: "utf8" })).toMatchObject({
    status: 0,
    stdout: "",
  });
});
