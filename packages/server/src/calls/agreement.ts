import { convert } from "@ucp/convert";
import { quote } from "@ucp/protocol/json/issue";
import { Node } from "@ucp/protocol/json/node";
import { negotiate } from "@ucp/protocol/profiles/negotiate";
import { isVersion } from "@ucp/protocol/versions/releases";
import type { Offer } from "../offer/offer.js";
import type { Operation } from "../offer/operations.js";
import { type Profile, relevantTo } from "../offer/profile.js";
import type { Release } from "../offer/releases.js";
import { SHIPPED } from "../offer/services.js";
import { describeIssues, ProtocolError } from "../protocol-error.js";

type Capabilities = Profile["ucp"]["capabilities"];

const CHECKOUT = "dev.ucp.shopping.checkout";

/** What the business and one platform's profile have in common. */
export class Agreement {
  /** In the handlers' release, which may name a capability differently. */
  readonly active: Capabilities;
  readonly names: ReadonlySet<string>;
  readonly #own: Profile["ucp"];
  readonly #envelopes = new Map<string, Record<string, unknown>>();
  readonly #openings = new WeakMap<readonly string[], string>();

  constructor(
    offer: Offer,
    /** The release that the platform speaks. */
    readonly release: Release,
    /** In that release. */
    readonly negotiated: Capabilities,
  ) {
    this.#own = offer.own.profile.ucp;
    const declared = { ucp: { version: release.version, capabilities: negotiated } };
    const converted = convert(declared, { to: offer.own.version, operation: "error" });
    this.active = (converted.ok ? (converted.value as typeof declared) : declared).ucp.capabilities;
    this.names = new Set(Object.keys(this.active));
  }

  allows({ capabilities }: Pick<Operation, "capabilities">): boolean {
    return capabilities.every((name) => this.names.has(name));
  }

  /** The `ucp` member of a capability's successful response, in the handlers' release. */
  envelopeOf(capabilities: readonly string[]): Record<string, unknown> {
    const key = capabilities.join(" ");
    let envelope = this.#envelopes.get(key);
    if (!envelope) {
      envelope = {
        version: this.#own.version,
        status: "success",
        capabilities: relevantTo(capabilities, this.active),
        ...(capabilities.includes(CHECKOUT) && { payment_handlers: this.#own.payment_handlers }),
      };
      this.#envelopes.set(key, envelope);
    }
    return envelope;
  }

  /** That response's JSON, as far as the end of its `ucp`. */
  openingOf(capabilities: readonly string[]): string {
    let opening = this.#openings.get(capabilities);
    if (opening === undefined) {
      opening = `{"ucp":${JSON.stringify(this.envelopeOf(capabilities))}`;
      this.#openings.set(capabilities, opening);
    }
    return opening;
  }
}

/** Negotiates. A profile that the business's own code supplied is not held to the schema. */
export function agree(offer: Offer, profile: object, isTrusted: boolean): Agreement | ProtocolError {
  const version = new Node(profile).at("ucp", "version").value;
  if (!isVersion(version)) {
    return new ProtocolError(
      "profile_malformed",
      "The platform's profile needs a ucp.version as YYYY-MM-DD.",
    );
  }
  const release = offer.offered.find((one) => one.version === version);
  if (!release) {
    const spoken = offer.offered.map((one) => one.version).join(" and ");
    return new ProtocolError("version_unsupported", `This business speaks ${spoken}, not ${quote(version)}.`);
  }
  const checked = isTrusted ? undefined : SHIPPED.get(version)?.platformProfile.validate(profile);
  if (checked?.ok === false) {
    const message = describeIssues("The platform's profile breaks its schema.", checked.issues);
    return new ProtocolError("profile_malformed", message);
  }
  const requirements = offer.own.extensions.map(({ name, requires }) => ({ name, requires }));
  const negotiation = negotiate(profile, release.profile, requirements);
  return new Agreement(offer, release, negotiation.ok ? negotiation.capabilities : {});
}
