import { quote } from "../json/issue.js";
import type { Rule } from "./rule.js";

const escalationHasUrl: Rule = {
  since: "2026-01-11",
  *check(checkout) {
    const url = checkout.at("continue_url");
    if (checkout.at("status").value === "requires_escalation" && !url.exists) {
      yield url.issue("continue_url_missing", "A checkout that requires escalation needs a continue_url.");
    }
  },
};

const escalationHasReason: Rule = {
  since: "2026-04-08",
  *check(checkout) {
    if (checkout.at("status").value !== "requires_escalation") return;
    const messages = checkout.at("messages");
    const severities = messages.items().map((message) => message.at("severity").value);
    if (!severities.includes("requires_buyer_input") && !severities.includes("requires_buyer_review")) {
      const message = "Escalation needs a message of severity requires_buyer_input or requires_buyer_review.";
      yield messages.issue("escalation_message_missing", message);
    }
  },
};

const handoffIsSecure: Rule = {
  since: "2026-04-08",
  *check(checkout) {
    const url = checkout.at("continue_url");
    if (checkout.at("status").exists && url.text !== undefined && !/^https:\/\/[^/?#]/i.test(url.text)) {
      yield url.issue("continue_url_not_https", "A checkout's continue_url must be an absolute https URL.");
    }
  },
};

const orderFollowsCompletion: Rule = {
  since: "2026-08-25",
  *check(checkout) {
    const order = checkout.at("order");
    if (checkout.at("status").value === "complete_in_progress" && order.exists) {
      yield order.issue("order_before_completion", "Leave out the order while completion is in progress.");
    }
  },
};

const selectedDestinationIsListed: Rule = {
  since: "2026-08-25",
  *check(checkout) {
    for (const method of checkout.at("fulfillment", "methods").items()) {
      const selected = method.at("selected_destination_id");
      if (selected.text === undefined) continue;
      const destinations = method.at("destinations").items();
      const { length } = destinations.filter((one) => one.at("id").value === selected.text);
      if (length !== 1) {
        const message = `Exactly one of the method's destinations must have the id ${quote(selected.text)}, not ${length}.`;
        yield selected.issue("destination_not_listed", message);
      }
    }
  },
};

const provisionalMembersAreUnnamed: Rule = {
  since: "2026-08-25",
  *check(response) {
    for (const membership of response.at("loyalty").members()) {
      const id = membership.at("display_id");
      if (membership.at("provisional").value === true && id.exists) {
        yield id.issue("display_id_unverified", "Leave out display_id until the membership is verified.");
      }
    }
  },
};

const orderStatusIsDerived: Rule = {
  since: "2026-01-11",
  *check(order, { version }) {
    for (const line of order.at("line_items").items()) {
      const [total, fulfilled] = [
        line.at("quantity", "total").integer,
        line.at("quantity", "fulfilled").integer,
      ];
      const status = line.at("status");
      if (total === undefined || fulfilled === undefined || !status.exists) continue;
      const progress = fulfilled === total ? "fulfilled" : fulfilled > 0n ? "partial" : "processing";
      const derived = total === 0n && version >= "2026-04-08" ? "removed" : progress;
      if (status.value !== derived) {
        yield status.issue(
          "line_status_mismatch",
          `With ${fulfilled} of ${total} fulfilled, the status is "${derived}".`,
        );
      }
    }
  },
};

export const checkoutRules = (): Rule[] => [
  escalationHasUrl,
  escalationHasReason,
  handoffIsSecure,
  orderFollowsCompletion,
  selectedDestinationIsListed,
  provisionalMembersAreUnnamed,
  orderStatusIsDerived,
];
