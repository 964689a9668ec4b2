import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect } from "vitest";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

export const version = "2026-08-25";
export const [TRIP, WRAP] = ["com.example.travel.trip", "com.example.shopping.gift_wrap"];
export const [TRIP_SCHEMA, WRAP_SCHEMA] = [
  "https://example.com/trip.json",
  "https://example.com/gift_wrap.json",
];
export const text = { type: "string" };
export const param = (name, schema, more) => ({ name, required: true, schema, ...more });
const trip = { $ref: "trip.json" };
export const tripBody = { content: { "application/json": { schema: trip } } };
const meta = param("meta", { type: "object", required: ["ucp-agent"] });
const info = { title: "Travel", version };

const FILES = {
  "package.json": { type: "module" },
  "travel/trip.json": {
    $id: TRIP_SCHEMA,
    name: TRIP,
    type: "object",
    required: ["id", "to"],
    properties: { id: { ...text, ucp_request: "omit" }, to: text },
  },
  "travel/mcp.json": {
    openrpc: "1.3.2",
    info,
    methods: [
      {
        name: "update_trip",
        params: [meta, param("id", text), param("trip", trip)],
        result: { name: "trip", schema: trip },
      },
    ],
  },
  "gift_wrap.json": {
    $id: WRAP_SCHEMA,
    name: WRAP,
    $defs: {
      "dev.ucp.shopping.checkout": {
        allOf: [
          { $ref: `https://ucp.dev/${version}/schemas/shopping/checkout.json` },
          { properties: { ribbon: { enum: ["red"] } } },
        ],
      },
    },
  },
};

/** A vendor's folder, in which a service with these REST paths and an extension are generated before the tests. */
export function vendorProject(paths) {
  const folder = mkdtempSync(join(tmpdir(), "ucp-vendor-"));

  function node(script, args) {
    const { status, stdout, stderr } = spawnSync(process.execPath, [join(ROOT, script), ...args.split(" ")], {
      cwd: folder,
      encoding: "utf8",
    });
    expect(status, stdout + stderr).toBe(0);
  }

  beforeAll(() => {
    const files = { ...FILES, "travel/rest.json": { openapi: "3.1.0", info, paths } };
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), JSON.stringify(content));
    }
    symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
    node("bin/ucpc.js", "generate --source travel --emit types,services --out out-travel");
    node("bin/ucpc.js", "generate --extension gift_wrap.json --emit types,services --out out-wrap");
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  return {
    load: (path) => createRequire(import.meta.url)(join(folder, path, "index.js")),
    expectToCompile(source, flags = []) {
      writeFileSync(join(folder, "use.ts"), source);
      node(
        "node_modules/typescript/bin/tsc",
        [...flags, "--noEmit --strict --module nodenext --target es2023 use.ts"].join(" "),
      );
    },
  };
}
