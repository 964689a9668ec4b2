import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { signMessage } from "@ucp/wire/signatures/sign";
import { verifyMessage } from "@ucp/wire/signatures/verify";
import { expect, test } from "vitest";
import { runCli, tempFolder } from "../support/run-cli.test-util.js";

test.each([
  [[], "P-256"],
  [["--alg", "ES384", "--kid", "shop-1"], "P-384"],
  [["--alg", "Ed25519"], "Ed25519"],
])("keygen %j makes a pair on %s that signs and verifies", async (flags, crv) => {
  const file = join(tempFolder(), "keys", "private.json");
  const { code, stdout, stderr } = await runCli(["keygen", "--out", file, ...flags]);
  const [privateKey, publicKey] = [JSON.parse(readFileSync(file, "utf8")), JSON.parse(stdout)];
  expect([code, publicKey.crv, statSync(file).mode & 0o077]).toEqual([0, crv, 0]);
  expect(stdout + stderr).not.toContain(privateKey.d);
  const message = { status: 200, headers: new Headers(), body: "{}" };
  await signMessage(message, privateKey);
  expect(await verifyMessage(message, [publicKey])).toMatchObject({ ok: true });
});

test("it never writes over a key, and writes nothing for a bad id", async () => {
  const folder = tempFolder({ "key.json": "old" });
  const taken = await runCli(["keygen", "--out", join(folder, "key.json")]);
  expect(taken).toMatchObject({ stdout: "", stderr: expect.stringContaining("already exists") });
  expect(await runCli(["keygen", "--kid", "clé", "--out", join(folder, "new.json")])).toMatchObject({
    code: 2,
  });
  expect([readdirSync(folder), readFileSync(join(folder, "key.json"), "utf8")]).toEqual([
    ["key.json"],
    "old",
  ]);
});
