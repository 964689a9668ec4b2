import { quote } from "@ucp/protocol/json/issue";
import { under } from "./members.js";
import type { Change, Note, Step } from "./release-step.js";

export const OWN_ENTRIES = ["/ucp/capabilities/*/*", "/ucp/services/*/*"];

const protocolVersion: Change = (version, place) => {
  const { from, to } = place.context;
  if (version === to) return place.refuse(`This says that it is in ${to} already, not in ${from}.`);
  if (version !== from) place.lose(`The version ${quote(version)} was read as ${from}.`);
  return to;
};

const entryVersion: Change = (version, place) => {
  const { from, to, kind } = place.context;
  if (!String(place.path[2]).startsWith("dev.ucp.")) return;
  if (version === from) return to;
  if (version === to) return place.lose(`This named ${to} already, and now looks like a converted entry.`);
  if (kind === "profile")
    place.lose(`${quote(version)} is left as it is, and no party on ${to} will select it.`);
};

const ownRelease: Change = (_, place) =>
  place.path[2] === place.context.to ? place.drop("A profile does not list its own release.") : undefined;

/** The same for every release. */
export const step: Step = {
  name: "versions",
  edits: [
    { at: "/ucp/version", forward: protocolVersion, backward: protocolVersion },
    { at: under(OWN_ENTRIES, "/version"), forward: entryVersion, backward: entryVersion },
    { at: "/ucp/supported_versions/*", kinds: ["profile"], forward: ownRelease, backward: ownRelease },
  ],
};

export const note: Note = {
  title: "Versions",
  change:
    "`ucp.version` and each `dev.ucp` capability and service name the release. Vendors and payment handlers keep their own versions.",
  limits:
    "An entry of some third release is left alone. A service's `endpoint` is too, so check that it serves the release that you convert to.",
  claims: [],
  example: {
    operation: "get_cart",
    direction: "response",
    older: {
      ucp: {
        version: "2026-04-08",
        capabilities: {
          "dev.ucp.shopping.cart": [{ version: "2026-04-08" }],
          "com.example.gift_wrap": [{ version: "2026-04-08" }],
        },
      },
    },
  },
};
