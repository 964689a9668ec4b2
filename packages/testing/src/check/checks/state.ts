import { quote } from "@ucp/protocol/json/issue";
import { type Node, totalsOfType } from "@ucp/protocol/json/node";
import { type Check, type Verdict, verdict } from "../check.js";
import { answerOf, type Call, messagesOf } from "../traffic/call.js";
import { listedIds } from "./catalog.js";
import { historyOf, isTerminal, statusOf } from "./history.js";
import { isUnserved } from "./responses.js";

const topics = ["checkout"] as const;
const ABOUT_LINES = /stock|quantit|item|availab|product|inventory|limit|not.found|sku/i;

/** Whether a message may explain why the lines are not those that were asked for. */
export function mentionsLines(call: Call): boolean {
  return messagesOf(call, "error", "warning", "info").some((message) => {
    const path = message.at("path").text ?? "$";
    return path === "$"
      ? ABOUT_LINES.test(`${message.at("code").text} ${message.at("content").text}`)
      : path.includes("line_items");
  });
}

/** The quantity of each item. A business may merge, split and reorder lines. */
export function quantitiesOf(resource: Node): Map<unknown, number> {
  const quantities = new Map<unknown, number>();
  for (const line of resource.at("line_items").items()) {
    const id = line.at("item", "id").value;
    const quantity =
      line.at("quantity", "original").value ??
      line.at("quantity", "total").value ??
      line.at("quantity").value;
    quantities.set(id, (quantities.get(id) ?? 0) + Number(quantity));
  }
  return quantities;
}

export function whyLinesDiffer(
  due: Map<unknown, number>,
  found: Map<unknown, number>,
  ids = [...due.keys()],
): string | undefined {
  const id = ids.find((one) => due.get(one) !== found.get(one));
  return id === undefined
    ? undefined
    : `It has ${found.get(id) ?? 0} of ${quote(id)}, not ${due.get(id) ?? 0}.`;
}

function judgeLines(call: Call, before: Call | undefined, variants: Set<unknown>): Verdict {
  const [sent, found] = [quantitiesOf(call.input), quantitiesOf(call.payload)];
  // A product's id may come back as the id of its variant.
  const unasked = [...found].filter(([id]) => !sent.has(id));
  const isResolved = (id: unknown): boolean =>
    !found.has(id) && !variants.has(id) && unasked.some(([, quantity]) => quantity === sent.get(id));
  if ([...sent.keys()].some(isResolved)) return { subject: call };
  // An item that the business added by itself, such as a gift, may stay.
  const dropped = before ? [...quantitiesOf(before.input).keys()] : [];
  return verdict(
    call,
    whyLinesDiffer(sent, found, [...sent.keys(), ...dropped]),
    call.payload.at("line_items"),
  );
}

const subtotalOf = ({ payload }: Call): Node | undefined =>
  totalsOfType(payload, "subtotal")[0]?.at("amount");
const worthOf = ({ payload }: Call): number =>
  payload
    .at("line_items")
    .items()
    .reduce(
      (sum, line) => sum + Number(line.at("item", "price").value) * Number(line.at("quantity").value),
      0,
    );

export const stateChecks: Check[] = [
  {
    id: "state.writes",
    level: "must",
    rule: "A create or an update gives back what was sent, or a message that says why not.",
    page: "checkout#update-checkout",
    needs: "create or update that succeeded",
    topics,
    *judge(traffic) {
      const { variants } = listedIds(traffic);
      for (const { call, before, end } of historyOf(traffic.calls)) {
        if (!/^(create|update)_/.test(call.operation) || end || call.input.at("cart_id").exists) continue;
        if (call.outcome !== "result") {
          const isLost = before && (call.status === 404 || call.code === "not_found") && !isUnserved(call);
          if (
            isLost &&
            whyLinesDiffer(quantitiesOf(call.input), quantitiesOf(before.payload))?.startsWith("It has 0") !==
              true
          ) {
            yield verdict(call, `An open resource gets ${answerOf(call)}.`, "status");
          }
          continue;
        }
        if (isTerminal(call) || statusOf(call) === "complete_in_progress") continue;
        const id = call.payload.at("id");
        if (call.id !== undefined)
          yield verdict(call, id.value !== call.id && "The update gave another id.", id);
        if (!mentionsLines(call)) yield judgeLines(call, before, variants);
        const [sent, kept] = [call.input.at("buyer", "email").text, call.payload.at("buyer", "email")];
        if (
          !sent ||
          messagesOf(call, "error", "warning").some(({ value }) => /email/i.test(JSON.stringify(value)))
        )
          continue;
        // `buyer` is optional in a response, so leaving it out is only doubtful.
        const isKept = kept.text?.toLowerCase() === sent.toLowerCase();
        yield verdict(
          call,
          !isKept && "The buyer's email is not the one that was sent.",
          kept,
          kept.exists ? "must" : "should",
        );
      }
    },
  },
  {
    id: "state.reads",
    level: "must",
    rule: "A read gives the state that the last response showed.",
    page: "checkout#get-checkout",
    needs: "read of something that was written",
    topics,
    *judge({ calls }) {
      for (const { call, before, end, isConverted } of historyOf(calls)) {
        if (!call.operation.startsWith("get_") || !before || end || isConverted || isUnserved(call)) continue;
        if (call.outcome !== "result") {
          yield verdict(call, `An open resource gets ${answerOf(call)}.`, "status");
          continue;
        }
        if (mentionsLines(call)) continue;
        const [was, now] = [quantitiesOf(before.payload), quantitiesOf(call.payload)];
        const lines = whyLinesDiffer(was, now, [...was.keys(), ...now.keys()]);
        const changed = [["id"], ["currency"], ["buyer", "email"]].find((path) => {
          const { value } = before.payload.at(...path);
          return value !== undefined && value !== call.payload.at(...path).value;
        });
        if (lines) yield verdict(call, lines, call.payload.at("line_items"));
        else if (changed)
          yield verdict(call, "It is not what the last response said.", call.payload.at(...changed));
        else {
          // Prices may move between two calls, but hardly without a message.
          const [old, subtotal] = [subtotalOf(before), subtotalOf(call)];
          const hasMoved = old?.value !== subtotal?.value && messagesOf(call, "warning", "info").length === 0;
          yield verdict(
            call,
            hasMoved && `The subtotal went from ${old?.value} to ${subtotal?.value}.`,
            subtotal ?? "status",
            "should",
          );
        }
      }
    },
  },
  {
    id: "state.totals",
    level: "must",
    rule: "The subtotal follows a change of the lines.",
    page: "checkout#totals",
    needs: "update that changed a quantity",
    topics,
    follows: ["response.rules"],
    *judge({ calls }) {
      for (const { call, before } of historyOf(calls)) {
        if (!call.operation.startsWith("update_") || call.outcome !== "result" || !before) continue;
        const subtotal = subtotalOf(call);
        if (!subtotal || !(Math.abs(worthOf(call) - worthOf(before)) > 0)) continue;
        const isStale = subtotal.value === subtotalOf(before)?.value && subtotal.value === worthOf(before);
        yield verdict(
          call,
          isStale && `It stays ${subtotal.value}, though the lines now come to ${worthOf(call)}.`,
          subtotal,
        );
      }
    },
  },
];
