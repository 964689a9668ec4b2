import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { generateKeyPair } from "@ucp/wire/signatures/keys";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { platformProfile } from "../packages/server/src/shop.test-util.js";
import { freePort, stop } from "./support/processes.js";

const workerd = createRequire(import.meta.url)("workerd");
const folder = mkdtempSync(join(tmpdir(), "ucp-workerd-"));
const [shop, agent] = await Promise.all([generateKeyPair("EdDSA"), generateKeyPair()]);
const names = ["catalog.search", "checkout", "discount", "order"].map((name) => `dev.ucp.shopping.${name}`);
const PROFILES = {
  "2026-08-25": platformProfile("2026-08-25", names, { keys: [agent.publicKey] }),
  "2026-04-08": platformProfile("2026-04-08", names, { signing_keys: [agent.publicKey] }),
};

beforeAll(() =>
  build({
    entryPoints: ["shop", "agent", "cancel"].map((name) =>
      join(import.meta.dirname, `server/${name}-worker.js`),
    ),
    bundle: true,
    format: "esm",
    conditions: ["workerd", "worker", "ucp-source"],
    outdir: folder,
    define: {
      KEYS: JSON.stringify({ shop: shop.privateKey, agent: agent.privateKey }),
      PROFILES: JSON.stringify(PROFILES),
    },
  }),
);
afterAll(() => rmSync(folder, { recursive: true }));

/** Workers whose `fetch` reaches only each other. */
function configOf(date, port) {
  const service = (name, other) =>
    `(name = "${name}", worker = (modules = [(name = "main", esModule = embed "${name}-worker.js")],
      compatibilityDate = "${date}", globalOutbound = "${other}"))`;
  return `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [${service("shop", "agent")}, ${service("agent", "shop")}, ${service("cancel", "shop")},
        (name = "internet", network = (allow = []))],
      sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "agent"),
        (name = "cancel", address = "unix:${date}.sock", http = (), service = "cancel")]);`;
}

// The earlier date has none of Node's APIs.
describe.each(["2025-01-01", workerd.compatibilityDate])("in workerd at %s", (date) => {
  let child: ReturnType<typeof spawn>;
  let url: string;
  let log = "";

  beforeAll(async () => {
    const port = await freePort();
    url = `http://127.0.0.1:${port}`;
    writeFileSync(join(folder, "config.capnp"), configOf(date, port));
    child = spawn(workerd.default, ["serve", "config.capnp"], { cwd: folder });
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (chunk) => {
        log += chunk;
      });
    }
    await vi.waitFor(() => fetch(`${url}/2026-08-25`).catch(() => expect.fail(log)), { timeout: 60_000 });
  });
  afterAll(() => stop(child));

  test.each(
    ["rest", "mcp"].flatMap((transport) => Object.keys(PROFILES).map((release) => [transport, release])),
  )("the client buys from the server over %s in %s", async (transport, release) => {
    const response = await fetch(`${url}/purchase`, {
      method: "POST",
      body: JSON.stringify({ transport, release }),
    });
    expect(response.status, log).toBe(200);
    expect(await response.json(), log).toEqual({
      status: "completed",
      release,
      signedBy: shop.publicKey.kid,
      checkoutsMade: 1,
      wasNotified: true,
    });
  });

  test("a request that is cancelled while its profile is fetched fails no other", async () => {
    const send = (options, body) =>
      new Promise((resolve, reject) => {
        request({ socketPath: join(folder, `${date}.sock`), agent: false, ...options }, resolve)
          .on("error", reject)
          .end(body);
      }).then(text);
    const headers = { "content-type": "application/json", "ucp-agent": 'profile="https://agent.example/"' };
    const search = (signal) =>
      send({ method: "POST", path: "/ucp/catalog/search", headers, signal }, '{"query":"tea"}');
    const controller = new AbortController();
    const cancelled = search(controller.signal).catch(({ name }) => name);
    await vi.waitFor(async () => expect(await send({})).toBe("1"), { timeout: 60_000 });
    const during = search();
    controller.abort();
    expect(await cancelled).toBe("AbortError");
    for (const answer of [await during, await search()]) expect(answer, log).toContain('"products"');
    expect(await send({})).toBe("2");
  });
});
