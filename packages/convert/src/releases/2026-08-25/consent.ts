import { isObject, type Json, type JsonObject, setMember } from "@ucp/protocol/json/value";
import { alreadyNewer, listOf, objectOf, text, webAddress } from "../fits.js";
import { namesIn } from "../members.js";
import { type Change, type Note, onObject, type Place, type Step } from "../release-step.js";
import { NEWER_NAME } from "./names.js";

const PURPOSES = [
  { flag: "analytics", name: "dev.ucp.consent.analytics", description: "Analytics" },
  { flag: "preferences", name: "dev.ucp.consent.preferences", description: "Stored preferences" },
  { flag: "marketing", name: "dev.ucp.consent.marketing", description: "Marketing" },
  { flag: "sale_of_data", name: "dev.ucp.consent.sale_or_sharing", description: "Sale or sharing of data" },
];

const byFlag = (flag: string) => PURPOSES.find((purpose) => purpose.flag === flag);
const byName = (name: string) => PURPOSES.find((purpose) => purpose.name === name);

function toPurposes(consent: JsonObject, place: Place): JsonObject {
  const isResponse = place.context.direction === "response";
  const purposes: JsonObject = {};
  for (const key of namesIn(consent)) {
    const granted = consent[key] as Json;
    const { name, description } = byFlag(key) ?? { name: key, description: key };
    if (key === "sale_of_data" && granted === true) {
      place.lose(
        "Consent to a sale is not consent to sharing, and 2026-08-25 has one purpose for both.",
        key,
      );
    } else if (byName(key)) {
      const isAlone = consent[byName(key)?.flag ?? key] === undefined;
      if (isAlone && isDecision(granted, isResponse)) place.lose(alreadyNewer, key);
      else place.refuse("This is no decision of the newer form, or a flag also speaks for its purpose.", key);
      purposes[key] = granted;
    } else if (!NEWER_NAME.test(name)) {
      const reason = "A purpose now needs a reverse-domain name.";
      if (granted === true) place.lose(reason, key);
      else place.refuse(`${reason} Leaving this one out could undo a refusal.`, key);
    } else if (typeof granted === "boolean") {
      // The flags were defined as the buyer's own choices, never as a business's defaults.
      purposes[name] = isResponse
        ? { granted, source: "platform", description }
        : { granted, source: "platform" };
    } else if (isDecision(granted, isResponse)) purposes[name] = granted;
    else place.refuse("This is neither a flag nor a consent decision.", key);
  }
  return purposes;
}

const isLinks = listOf(objectOf({ type: text, url: webAddress }, { title: text, id: text }));

function isDecision(value: Json, isResponse: boolean): boolean {
  if (!isObject(value) || typeof value.granted !== "boolean") return false;
  const { source, description, links = [], segments = {} } = value;
  return (
    (source === "platform" || source === "business") &&
    (!isResponse || (typeof description === "string" && isLinks(links))) &&
    isObject(segments) &&
    Object.entries(segments).every(([name, one]) => NEWER_NAME.test(name) && isDecision(one, isResponse))
  );
}

function toFlags(consent: JsonObject, place: Place): JsonObject {
  const flags: JsonObject = {};
  for (const name of namesIn(consent)) {
    const decision = consent[name] as Json;
    const purpose = byName(name);
    if (!purpose || !isObject(decision)) {
      if (byFlag(name))
        place.refuse("This flag means nothing in 2026-08-25, and would count as consent.", name);
      else place.lose("This is kept, but 2026-04-08 defines only its four flags.", name);
      setMember(flags, name, decision);
      continue;
    }
    const granted = !holdsRefusal(decision);
    if (granted && decision.source !== "platform") {
      place.lose("A business's default is left out, because a flag would say that the buyer agreed.", name);
      continue;
    }
    flags[purpose.flag] = granted;
    const kept: JsonObject = { granted, source: "platform", description: purpose.description };
    for (const member of namesIn(decision)) {
      if (decision[member] === kept[member]) continue;
      const reason =
        member === "granted"
          ? "A segment is refused, so the whole flag is false."
          : "A flag has no place for this.";
      place.lose(reason, name, member);
    }
  }
  return flags;
}

/** Whether a purpose, or any segment of it, is not granted. */
export function holdsRefusal(decision: Json): boolean {
  if (!isObject(decision) || decision.granted !== true) return true;
  return isObject(decision.segments) && Object.values(decision.segments).some(holdsRefusal);
}

const flagPath = ({ flag }: { flag: string }): string => `$.buyer.consent.${flag}`;
const purposePath = ({ name }: { name: string }): string => `$.buyer.consent['${name}']`;
const PURPOSE_PATHS = new Map<Json, string>(PURPOSES.map((one) => [flagPath(one), purposePath(one)]));
const FLAG_PATHS = new Map<Json, string>(PURPOSES.map((one) => [purposePath(one), flagPath(one)]));

/** A completing request has a step of its own. */
const unlessCompleting = (change: Change<JsonObject>): Change =>
  onObject((consent, place) => (isCompleting(place) ? undefined : change(consent, place)));

export function isCompleting({ context }: Place): boolean {
  return context.direction === "request" && context.operation === "complete_checkout";
}

export const step: Step = {
  name: "consent",
  edits: [
    {
      at: "/buyer/consent",
      kinds: ["checkout", "cart"],
      forward: unlessCompleting(toPurposes),
      backward: unlessCompleting(toFlags),
    },
    {
      at: "/messages/*/path",
      forward: (path) => PURPOSE_PATHS.get(path),
      backward: (path) => FLAG_PATHS.get(path),
    },
  ],
};

export const note: Note = {
  title: "Consent",
  change:
    "The four flags became purposes with reverse-domain names. Each says who decided it and may have segments, and in a response it has a description. A message's `path` to a flag follows it.",
  limits:
    "`sale_of_data: true` is left out, since its successor also covers sharing. Going back, a flag is true only if the buyer granted the purpose and no segment is refused. Descriptions, links and segments are lost.",
  claims: [
    {
      codes: ["field-added", "field-removed", "required-field-added", "constraint-tightened"],
      at: /^\/buyer\/consent(\/(analytics|preferences|marketing|sale_of_data|\*(\/(granted|source|description|links|segments))?))?$/,
    },
  ],
  example: {
    operation: "update_checkout",
    direction: "request",
    older: { buyer: { consent: { marketing: true, sale_of_data: false } } },
  },
};
