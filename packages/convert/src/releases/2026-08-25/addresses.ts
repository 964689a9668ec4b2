import { under } from "../members.js";
import type { Change, Note, Step } from "../release-step.js";
import { OWN_ENTRIES } from "../versions.js";

const SITE = "https://ucp.dev/";

const MOVED: readonly (readonly [older: string, newer: string])[] = [
  ["schemas/shopping/ap2_mandate.json", "schemas/common/payment_ap2_mandate.json"],
  ["specification/identity-linking", "specification/common/identity-linking/"],
  ...["checkout", "cart", "order", "catalog/search", "catalog/lookup"].map(
    (page) => [`specification/${page}`, `specification/shopping/${page}`] as const,
  ),
];

function readdress(from: string, to: string, moved: ReadonlyMap<string, string>): Change {
  const [source, target] = [`${SITE}${from}/`, `${SITE}${to}/`];
  const whole = new Map([...moved].map(([before, after]) => [source + before, target + after]));
  const undated = new Map([...moved].map(([before, after]) => [SITE + before, SITE + after]));
  return (url, place) => {
    if (typeof url !== "string") return;
    if (url.startsWith(source)) return whole.get(url) ?? target + url.slice(source.length);
    if (url.startsWith(target))
      return place.lose(`This named ${to} already, and now looks like a converted address.`);
    return url.endsWith("ap2_mandate.json") ? undated.get(url) : undefined;
  };
}

export const step: Step = {
  name: "addresses",
  edits: [
    {
      at: under(OWN_ENTRIES, "/schema", "/spec"),
      forward: readdress("2026-04-08", "2026-08-25", new Map(MOVED)),
      backward: readdress("2026-08-25", "2026-04-08", new Map(MOVED.map(([older, newer]) => [newer, older]))),
    },
  ],
};

export const note: Note = {
  title: "Addresses of schemas and pages",
  change:
    "A `schema` or `spec` on ucp.dev carries the release's date, and some moved. Shared types went from `shopping/types` to `common/types`, so update the `$ref`s in schemas of your own.",
  limits: "Other addresses are left alone, and so is all of a payment handler's `config`.",
  claims: [],
  example: {
    operation: "profile",
    direction: "response",
    older: {
      ucp: {
        capabilities: {
          "dev.ucp.shopping.cart": [
            {
              spec: "https://ucp.dev/2026-04-08/specification/cart",
              schema: "https://ucp.dev/2026-04-08/schemas/shopping/cart.json",
            },
          ],
        },
      },
    },
  },
};
