import { fileURLToPath } from "node:url";
import { buildModel, camelCase, loadSchemas, newestRelease, shippedReleases } from "@ucp/core";
import { toErrorResponse } from "@ucp/protocol/messages/error-response";
import { NEWEST_RELEASE, RELEASES } from "@ucp/protocol/versions/releases";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import {
  CHECKOUT,
  cart,
  checkout,
  envelope,
  order,
  product,
  summary,
} from "../../../protocol/src/payloads.test-util.js";
import { fee } from "../proposals/fee.js";
import { validatorsFor } from "./load-release.js";
import { RESPONSES, validateResponse } from "./validate-response.js";

const V = "2026-08-25";
const outcome = async (...args: Parameters<typeof validateResponse>) => {
  const result = await validateResponse(...args);
  return result.ok ? result.type : summary(result.issues);
};

test("an extension of another release stands in only where the response's release has none", async () => {
  const { discount } = await import("@ucp/validators/2026-04-08");
  const vendor = { ...discount, name: "com.example.codes" };
  const declaring = (name) => checkout(V, { ucp: envelope(V, [CHECKOUT, name]), discounts: { codes: [1] } });
  for (const extension of [discount, vendor]) {
    const result = await validateResponse(declaring(extension.name), { extensions: [extension] });
    expect(result.issues.map(({ path }) => path)).toEqual([["discounts", "codes", 0]]);
  }
});

describe("the version pick", () => {
  test("knows the shipped releases", () => {
    expect([RELEASES, NEWEST_RELEASE]).toEqual([shippedReleases(), newestRelease()]);
  });

  test.each(RELEASES)("loads %s", async (version) => {
    const result = await validatorsFor({ ucp: { version } });
    expect(result.ok && result.validators.checkoutResponse).toBe(
      (await import(`@ucp/validators/${version}`)).checkoutResponse,
    );
  });

  test.each([{ ucp: { version: "2031-01-01" } }, { ucp: { version: "constructor" } }, null])(
    "lists the known ones for %j",
    async (payload) => {
      expect(await validatorsFor(payload)).toEqual({
        ok: false,
        issues: [
          {
            path: ["ucp", "version"],
            code: "version_unsupported",
            message: expect.stringContaining(RELEASES.join(", ")),
          },
        ],
      });
    },
  );

  test("a bundle holds no release until one is asked for", async () => {
    const bundle = async (name: string, splitting: boolean) => {
      const stdin = {
        contents: `export { ${name} } from "./index.ts"`,
        resolveDir: fileURLToPath(new URL(".", import.meta.url)),
      };
      const { outputFiles } = await build({
        stdin,
        bundle: true,
        splitting,
        format: "esm",
        outdir: "out",
        write: false,
      });
      return outputFiles.filter(({ text }) => text.includes("CheckoutCreateRequest"));
    };
    expect(await bundle("negotiate, checkResponseRules, applyHandlers", false)).toEqual([]);
    const chunks = await bundle("validateResponse", true);
    expect(chunks.map(({ path }) => path.endsWith("stdin.js"))).toEqual(RELEASES.map(() => false));
  });
});

describe("a response's own capabilities", () => {
  test.each(RELEASES)("every response of %s can be chosen", async (release) => {
    const { capabilities } = buildModel(loadSchemas({ release }));
    const shipped = capabilities.flatMap(({ name, shapes }) =>
      shapes
        .filter(
          ({ view, definition }) =>
            view.direction === "response" && JSON.stringify(definition.schema).includes('"ucp"'),
        )
        .map(({ definition }) => `${name} ${camelCase(definition.name)}`),
    );
    const names = new Set(capabilities.map(({ name }) => name));
    const listed = RESPONSES.filter(([name]) => names.has(name)).map(([name, type]) => `${name} ${type}`);
    expect(listed.sort()).toEqual(shipped.sort());
  });

  test("an extension applies only when it is declared", async () => {
    const discounts = { codes: [1] };
    expect(await outcome(checkout(V, { discounts }))).toBe("CheckoutResponse");
    const ucp = envelope(V, [CHECKOUT, "dev.ucp.shopping.discount"]);
    expect(await outcome(checkout(V, { ucp, discounts }))).toEqual(["type discounts/codes/0"]);
  });

  test("an extension from outside the release is unchecked until it is passed", async () => {
    const declaring = (version: string) =>
      checkout(version, { ucp: envelope(version, [CHECKOUT, fee.name]), fees: 1 });
    expect(await validateResponse(declaring("2026-04-08"))).toMatchObject({
      ok: true,
      unchecked: [fee.name],
    });
    expect(await outcome(declaring("2026-04-08"), { extensions: [fee] })).toEqual(["type fees"]);
    expect(await validateResponse(declaring(V), { extensions: [fee] })).toMatchObject({
      unchecked: [fee.name],
    });
  });

  test("its members choose among several declared capabilities, unless the caller does", async () => {
    const ucp = envelope(V, [...RESPONSES.map(([name]) => name), "dev.ucp.shopping.fulfillment"]);
    expect(await outcome(checkout(V, { ucp }))).toBe("CheckoutResponse");
    expect(await outcome(cart(V, { ucp }))).toBe("CartResponse");
    expect(await outcome(order(V, { ucp }))).toBe("OrderResponse");
    expect(await outcome({ ucp, product: product() })).toBe("CatalogLookupGetProductResponse");
    expect(await outcome(cart(V, { ucp }), { capability: CHECKOUT })).toEqual(["required status"]);
  });

  test("an error response, the flat list of 2026-01-11, and no declaration", async () => {
    expect(await outcome(toErrorResponse([]))).toBe("ErrorResponse");
    const ucp = { version: "2026-01-11", capabilities: [{ name: CHECKOUT, version: "2026-01-11" }] };
    expect(await outcome(checkout("2026-01-11", { ucp, payment: { handlers: [] } }))).toBe(
      "CheckoutResponse",
    );
    expect(await outcome(checkout(V, { ucp: envelope(V, []) }))).toEqual([
      "capability_unknown ucp/capabilities",
    ]);
  });
});
