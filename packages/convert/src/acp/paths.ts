import type { Path } from "@ucp/protocol/json/issue";
import { Node } from "@ucp/protocol/json/node";
import { Budget, Unavailable } from "@ucp/protocol/json-path/budget";
import { toJsonPath } from "@ucp/protocol/json-path/format";
import { parseJsonPath } from "@ucp/protocol/json-path/parse";
import { select } from "@ucp/protocol/json-path/select";
import type { Query } from "@ucp/protocol/json-path/syntax";
import { ADDRESS_MEMBERS } from "./addresses.js";

const DESTINATION = "fulfillment.methods.*.destinations.*";
const INSTRUMENT = "payment.instruments.*";
const unchanged = (paths: string): [string, string][] => paths.split(/\s+/).map((path) => [path, path]);

/** A place in a UCP checkout, and the same place in ACP. Each `*` on the right takes the next index on the left. */
export const PLACES: readonly (readonly [string, string])[] = [
  ...unchanged(`status currency totals buyer buyer.email buyer.first_name buyer.last_name buyer.phone_number line_items
    line_items.* line_items.*.quantity line_items.*.item line_items.*.item.id line_items.*.totals discounts
    discounts.codes discounts.codes.*`),
  ["line_items.*.item.title", "line_items.*.name"],
  ["line_items.*.item.price", "line_items.*.unit_amount"],
  ["context.currency", "currency"],
  ["fulfillment", "fulfillment_details"],
  ["fulfillment.methods.*.selected_destination_id", "fulfillment_details.address"],
  ["fulfillment.methods.*.destinations", "fulfillment_details.address"],
  [DESTINATION, "fulfillment_details.address"],
  [`${DESTINATION}.phone_number`, "fulfillment_details.phone_number"],
  ["fulfillment.methods.*.groups", "selected_fulfillment_options"],
  ["fulfillment.methods.*.groups.*.selected_option_id", "selected_fulfillment_options"],
  ["fulfillment.methods.*.groups.*.options", "fulfillment_options"],
  ["payment", "payment_data"],
  ["payment.instruments", "payment_data"],
  [INSTRUMENT, "payment_data.instrument"],
  [`${INSTRUMENT}.handler_id`, "payment_data.handler_id"],
  [`${INSTRUMENT}.credential`, "payment_data.instrument.credential"],
  [`${INSTRUMENT}.credential.token`, "payment_data.instrument.credential.token"],
  [`${INSTRUMENT}.billing_address`, "payment_data.billing_address"],
];

const ALL = [
  ...PLACES,
  ...Object.entries({ ...ADDRESS_MEMBERS, first_name: "name", last_name: "name" }).flatMap(([ucp, acp]) => [
    [`${DESTINATION}.${ucp}`, `fulfillment_details.address.${acp}`],
    [`${INSTRUMENT}.billing_address.${ucp}`, `payment_data.billing_address.${acp}`],
  ]),
]
  .map((pair) => pair.map((path) => path.split(".")) as [string[], string[]])
  .sort(([left], [right]) => right.length - left.length);

export interface Param {
  readonly param: string | undefined;
  /** False if `param` is only the nearest place that ACP has. */
  readonly isExact: boolean;
}

export function acpParamAt(path: Path): Param {
  const [ucp, acp] =
    ALL.find(([steps]) =>
      steps.every((step, at) => (step === "*" ? typeof path[at] === "number" : step === path[at])),
    ) ?? [];
  if (!ucp || !acp) return { param: undefined, isExact: path.length === 0 };
  const indexes = path.filter((step) => typeof step === "number");
  const param = toJsonPath(acp.map((step) => (step === "*" ? (indexes.shift() ?? 0) : step)));
  return { param, isExact: ucp.length === path.length };
}

/** A JSONPath into `checkout`, as one into its ACP session. */
export function acpParam(jsonPath: string, checkout: unknown): Param {
  const query = parseJsonPath(jsonPath);
  if (!query) return { param: undefined, isExact: false };
  // A message about a missing field selects nothing, so names and indexes are followed without looking.
  let path: Path = [];
  for (const [index, { descends, selectors }] of query.segments.entries()) {
    const [first] = selectors;
    const isPlain = !descends && selectors.length === 1;
    if (isPlain && first?.kind === "name") path = [...path, first.name];
    else if (isPlain && first?.kind === "index" && first.index >= 0) path = [...path, first.index];
    else {
      const found = soleMatch({ ...query, segments: query.segments.slice(0, index + 1) }, checkout);
      if (!found) return { ...acpParamAt(path), isExact: false };
      path = found;
    }
  }
  return acpParamAt(path);
}

function soleMatch(query: Query, checkout: unknown): Path | undefined {
  try {
    const nodes = select(query, new Node(checkout), new Budget(100_000));
    return nodes.length === 1 ? nodes[0]?.path : undefined;
  } catch (error) {
    if (error instanceof Unavailable) return undefined;
    throw error;
  }
}
