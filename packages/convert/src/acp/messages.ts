import type { JsonObject } from "@ucp/protocol/json/value";
import { defined, lookUp, loseOthers, type Note, onObject, type Place, type Step, same } from "./acp-step.js";
import { acpParam } from "./paths.js";

export const ERROR_CODES: Readonly<Record<string, string>> = {
  payment_failed: "payment_declined",
  item_unavailable: "out_of_stock",
  address_undeliverable: "region_restricted",
  identity_required: "requires_sign_in",
  field_required: "missing",
  ...same(`missing invalid out_of_stock payment_declined requires_sign_in requires_3ds low_stock quantity_exceeded
    coupon_invalid coupon_expired minimum_not_met maximum_exceeded region_restricted age_verification_required
    approval_required unsupported not_found conflict rate_limited expired intervention_required`),
};

const WARNING_CODES =
  same(`low_stock high_demand shipping_delay price_change expiring_promotion limited_availability
  discount_code_expired discount_code_invalid discount_code_already_applied discount_code_combination_disallowed
  discount_code_minimum_not_met discount_code_user_not_logged_in discount_code_user_ineligible
  discount_code_usage_limit_reached`);

/** The start of a tag or a comment. An autolink such as <https://…> is neither. */
const RAW_HTML = /<(\/?[a-z][a-z\d-]*(\s|\/?>)|[!?])/i;

export const step: Step = {
  name: "messages",
  edits: [
    {
      at: "/messages/*",
      kinds: ["checkout"],
      backward: onObject((message, place) => {
        const { path, content, content_type: format = "plain" } = message;
        const found = typeof path === "string" ? acpParam(path, place.context.source) : undefined;
        if (found?.isExact === false)
          place.lose("ACP has no such place, so the nearest one is named, if any.", "path");
        const hasHtml = format === "markdown" && RAW_HTML.test(String(content));
        if (hasHtml)
          place.lose("ACP allows no HTML in Markdown, so this is sent as plain text.", "content_type");
        loseOthers(
          message,
          ["type", "code", "severity", "path", "content", "content_type", "presentation"],
          place,
        );
        return defined({
          ...kindOf(message, place),
          param: found?.param,
          content_type: hasHtml ? "plain" : format,
          content,
        });
      }),
    },
  ],
};

function kindOf({ type, code, severity, presentation = "notice" }: JsonObject, place: Place): JsonObject {
  if (type === "error") {
    const known = lookUp(ERROR_CODES, code);
    const fallback = String(severity).startsWith("requires_buyer") ? "intervention_required" : "invalid";
    if (!known) place.lose(`ACP has no such code, so it is sent as ${fallback}.`, "code");
    const urgency = severity === "unrecoverable" ? { severity: "critical" } : { resolution: severity };
    return defined({ type, code: known ?? fallback, ...urgency });
  }
  const known = type === "warning" ? lookUp(WARNING_CODES, code) : undefined;
  if (!known && code !== undefined)
    place.lose("ACP has no such code, so this is sent as information.", "code");
  if (presentation !== "notice") place.lose("ACP cannot make an agent show a message.", "presentation");
  const weight = presentation !== "notice" ? "high" : type === "warning" && !known ? "medium" : undefined;
  return defined({ type: known ? "warning" : "info", code: known, severity: weight });
}

export const note: Note = {
  maps:
    "Codes and paths as in the tables below. A path with a filter is followed if it selects one place. `severity` becomes " +
    "`resolution`, and `unrecoverable` the severity `critical`.",
  lossy:
    "Another error code is `invalid`, or `intervention_required` if it needs the buyer. A warning that ACP lacks is `info`. " +
    "A disclosure is only marked `high`. Markdown with HTML is sent as plain text.",
};
