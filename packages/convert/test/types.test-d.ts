import { convert, toUpdateRequest } from "@ucp/convert";

declare const payload: unknown;

const request = convert(payload, { to: "2026-04-08", operation: "update_cart", direction: "request" });
if (request.ok) request.value.id satisfies string;

const response = convert(payload, { to: "2026-08-25", operation: "get_checkout" });
if (response.ok && "fulfillment" in response.value) {
  const option = response.value.fulfillment?.methods?.[0]?.groups?.[0]?.options?.[0];
  option?.description?.plain satisfies string | undefined;
  // @ts-expect-error: it is an object in this release.
  option?.description satisfies string | undefined;
}

const profile = convert(payload, { to: "2026-08-25", operation: "profile" });
if (profile.ok) profile.value.keys?.[0]?.kid satisfies string | undefined;

const update = toUpdateRequest(payload);
// @ts-expect-error: an update has no totals.
if (update.ok) update.value.totals;
