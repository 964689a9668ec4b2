import { sampleOf } from "@ucp/core/sample";

const NAMES = ["com.example.a", "com.example.b_2", "com.my-shop.c", "com.3m.d"];
const CAPABILITIES = [
  ...["checkout", "cart", "fulfillment", "buyer_consent", "catalog.search"].map(
    (name) => `dev.ucp.shopping.${name}`,
  ),
  ...[
    "dev.ucp.common.loyalty",
    "dev.ucp.common.payment.ap2_mandate",
    "dev.ucp.shopping.ap2_mandate",
    ...NAMES,
  ],
];
const PURPOSES = ["marketing", "analytics", "preferences", "sale_or_sharing"].map(
  (name) => `dev.ucp.consent.${name}`,
);
const KEYS = {
  capabilities: CAPABILITIES,
  services: ["dev.ucp.shopping", "dev.ucp.common", ...NAMES],
  consent: [...PURPOSES, NAMES[0]],
};
const TEXTS = {
  type: ["shipping", "shipping", "pickup", "pickup", "curbside", "card", "pan", "dev.ucp.shopping.checkout"],
  method_type: ["shipping", "digital", "drone"],
  unit: ["kg", "kg", "kg", "kg", "C62"],
  display_text: ["kg", "kg", "Kilo"],
  description: ["Marketing", "Analytics", "Soon"],
  extends: CAPABILITIES,
  eligibility: NAMES,
  kty: ["EC", "OKP", "RSA"],
  crv: ["P-256", "Ed25519"],
  alg: ["ES256", "EdDSA"],
  use: ["sig", "sig", "wrap"],
};
/** What the schemas leave open and real payloads fill in. */
const OPEN = {
  constraints: [
    { brands: ["visa", "jcb"] },
    { properties: { brand: { enum: ["visa"] } } },
    { properties: { brand: { const: "jcb" } } },
    { tier: 2 },
    {},
  ],
  config: [
    { allows_multi_destination: { shipping: true }, allows_method_combinations: [["shipping", "pickup"]] },
    { allows_multi_destination: { pickup: false, shipping: true } },
    { multi_destination: [{ method: "pickup" }], method_combinations: [["pickup"]] },
    {
      multi_destination: [{ method: "drone" }, { method: "shipping", max: 2 }],
      method_combinations: [["drone"]],
    },
  ],
};
/** Names that only one release declares, which a vendor may have used in the other. */
const STRAYS =
  "policies actions keys signing_keys type name location payment scale display_text quantity_unit unit_price network identity map_order sources".split(
    " ",
  );

/** Makes payloads that a shape accepts. `random` gives numbers in [0, 1). */
export function randomPayloads({ schema, lookup, issuesOf }, release, random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const some = (make) => Array.from({ length: 1 + Math.floor(random() * 2) }, make);

  function partsOf(schemas) {
    const parts = new Set(schemas.filter((one) => typeof one === "object"));
    for (const { $ref, allOf = [], oneOf, anyOf, ...part } of parts) {
      const branches = oneOf ?? anyOf;
      const conditional = part.then && random() < 0.5 ? [part.if, part.then] : [];
      for (const next of [$ref && lookup($ref), ...allOf, branches && pick(branches), ...conditional]) {
        if (typeof next === "object") parts.add(next);
      }
    }
    return [...parts];
  }

  function text(name, parts) {
    if (name === "version") return release;
    if (name === "schema") return `https://ucp.dev/${release}/schemas/shopping/cart.json`;
    if (name === "type" && parts.some(({ pattern }) => pattern)) return pick(CAPABILITIES.slice(0, 2));
    if (TEXTS[name]) return pick(TEXTS[name]);
    const limited = parts.find(({ pattern, format }) => pattern ?? format);
    return limited ? sampleOf(limited, lookup) : pick(["a", "b", "c"]);
  }

  function make(schemas, name) {
    const parts = partsOf(schemas);
    const all = (keyword) => parts.flatMap((part) => (part[keyword] === undefined ? [] : [part[keyword]]));
    if (OPEN[name]) return structuredClone(pick(OPEN[name]));
    if (all("const").length > 0) return all("const")[0];
    if (all("enum").length > 0) return pick(all("enum")[0]);
    if (all("contains").length > 0) return ["subtotal", "total"].map((type) => ({ type, amount: number() }));
    const type = all("type").flat()[0] ?? "object";
    if (type === "string") return text(name, parts);
    if (type === "boolean") return random() < 0.6;
    if (type === "integer") return name === "scale" ? pick([0, 1, 2, 15]) : number();
    if (type === "number") return pick([1, 0.75, 1.1, 4.35, 1e-7, 0.1 + 0.2, 250, 0]);
    if (type === "array") return some(() => make(all("items"), name));
    const object = {};
    for (const member of new Set(all("properties").flatMap(Object.keys))) {
      if (!all("required").flat().includes(member) && random() > density) continue;
      object[member] = make(
        all("properties").map((properties) => properties[member]),
        member,
      );
    }
    const entries = all("additionalProperties").filter((one) => typeof one === "object");
    if (entries.length > 0)
      for (const key of some(() => pick(KEYS[name] ?? NAMES))) object[key] = make(entries, key);
    else if (random() < 0.1) object["com.example.own"] = { kept: [1] };
    else if (random() < density / 12) object[pick(STRAYS)] ??= pick(["a", 2, [], { unit: "kg" }]);
    return object;
  }

  const number = () => (random() < 0.01 ? 2 ** 53 : pick([1, 3, 150, 1999]));
  let density = 0;

  /** Takes out what is at these paths, and then whatever that leaves invalid. */
  function prune(payload, issues = issuesOf(payload)) {
    for (let round = 0; issues.length > 0 && round < 60; round++, issues = issuesOf(payload)) {
      const path = [...issues[0].path];
      const at = (steps) => steps.reduce((value, step) => value?.[step], payload);
      while (at(path) === undefined) path.pop();
      const last = path.pop();
      if (last === undefined) return undefined;
      if (Array.isArray(at(path))) at(path).splice(last, 1);
      else delete at(path)[last];
    }
    return issues.length === 0 ? payload : undefined;
  }

  function next() {
    density = pick([0.2, 0.5, 0.8]);
    return prune(make([schema], ""));
  }

  return { next, prune };
}
