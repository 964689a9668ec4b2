import type { Json } from "@ucp/protocol/json/value";
import type { SchemaObject } from "@ucp/standalone/json-schema/schema";
import type { Scene } from "./scene.js";

type Writer = (scene: Scene, name: string) => Json;

const HEX = "0123456789abcdef";

const url: Writer = ({ origin }, name) => `${origin}/${encodeURIComponent(name.replace(/_?ur[li]$/, ""))}`;
const moment = (scene: Scene, name: string): string =>
  scene.time(scene.random.integer(1, 240) * (/(created|updated|occurred|issued)/.test(name) ? -1 : 1));

const BY_FORMAT = new Map<unknown, Writer>([
  ["uri", url],
  ["date-time", moment],
  ["date", (scene, name) => moment(scene, name).slice(0, 10)],
  ["email", ({ buyer }) => buyer.email],
  [
    "uuid",
    ({ random }) =>
      "8-4-x3-y3-12"
        .replace(/\d+/g, (length) => random.text(Number(length), HEX))
        .replace("x", "4")
        .replace("y", "a"),
  ],
]);

/** By the last words of a field's name. Each that matches is tried, until the schema takes one. */
const BY_NAME: readonly [string, Writer][] = [
  ["version", ({ version }) => version],
  ["email", ({ buyer }) => buyer.email],
  ["phone|phone_number", ({ buyer }) => buyer.phone_number],
  ["first_name", ({ buyer }) => buyer.first_name],
  ["last_name", ({ buyer }) => buyer.last_name],
  ["full_name|recipient|sender", ({ buyer }) => `${buyer.first_name} ${buyer.last_name}`],
  ["currency", ({ market }) => market.currency],
  ["country", ({ market }) => market.locality.address_country],
  ["region", ({ market }) => market.locality.address_region],
  ["postal_code", ({ market }) => market.locality.postal_code],
  ["city|locality", ({ market }) => market.city],
  ["language|locale", ({ market }) => market.language],
  ["timezone", ({ market }) => market.timezone],
  ["latitude", ({ market }) => market.geo.latitude],
  ["longitude", ({ market }) => market.geo.longitude],
  ["url|uri", url],
  ["at|time", moment],
  ["path|applies_to", () => "$.line_items[0]"],
  ["ip", ({ random }) => `203.0.113.${random.integer(1, 254)}`],
  ["amount|price|total|fee|cost|balance", (scene) => scene.price(scene.random.integer(200, 5000))],
  ["quantity|count", ({ random }) => random.integer(1, 4)],
  ["month", ({ random }) => random.integer(1, 12)],
  ["year", ({ random }) => random.integer(2028, 2032)],
  ["last_digits", ({ random }) => random.digits(4)],
  [
    "id|ids|token",
    ({ random }, name) =>
      random.id(
        name
          .replace(/_?ids?$/, "")
          .split("_")
          .at(-1) || "id",
      ),
  ],
  ["code|sku", ({ random }) => random.text(6).toUpperCase()],
  ["name|title|label|display_text", ({ goods }) => goods[0].title],
  ["description|content|plain", ({ goods }) => goods[0].description],
  ["message|note|text", ({ buyer }) => `With thanks from ${buyer.first_name}.`],
];
const MATCHERS = BY_NAME.map(([words, write]) => [new RegExp(`(?:^|[_.])(?:${words})$`), write] as const);

/** Values for a field that no hint speaks of, the most lifelike first. The caller tests each. */
export function* scalarsFor(field: string, parts: readonly SchemaObject[], scene: Scene): Generator<Json> {
  const { random } = scene;
  const name = field.replace(/(?<=[a-z])[A-Z]/g, "_$&").toLowerCase();
  for (const part of parts) if (part.const !== undefined) yield part.const;
  for (const part of parts) yield* random.shuffled(part.enum ?? []);
  for (const part of parts.toReversed()) yield* random.shuffled(part.examples ?? []);
  for (const { format } of parts) {
    const write = BY_FORMAT.get(format);
    if (write) yield write(scene, name);
  }
  for (const [words, write] of MATCHERS) if (words.test(name)) yield write(scene, name);
  yield name.replaceAll("_", " ") || "text";
  const least = Math.ceil(parts.find((part) => part.minimum !== undefined)?.minimum ?? 1);
  const most = parts.find((part) => part.maximum !== undefined)?.maximum ?? Infinity;
  yield random.integer(least, Math.floor(Math.min(most, Math.max(least, 0) + 20)));
  yield random.chance(0.5);
}
