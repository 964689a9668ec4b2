import { entitiesOf } from "@ucp/protocol/declarations/registry";
import { Node } from "@ucp/protocol/json/node";
import { isVersion } from "@ucp/protocol/versions/releases";

const NAMES = {
  checkout: {
    version: "ec_version",
    auth: "ec_auth",
    delegate: "ec_delegate",
    colorScheme: "ec_color_scheme",
  },
  cart: {
    version: "ep_version",
    auth: "ep_auth",
    delegate: "ep_cart_delegate",
    colorScheme: "ep_color_scheme",
  },
} as const;

export interface EmbeddedParams {
  /** The session's release. For a converted response it is `shop.business.release`, not `ucp.version`. */
  readonly version: string;
  readonly auth?: string | undefined;
  /** What the host offers to do itself, such as `payment.credential`. */
  readonly delegate?: readonly string[] | undefined;
  readonly colorScheme?: "light" | "dark" | undefined;
}

/** The delegations that a checkout or cart allows, or `undefined` if the business does not offer to embed it. */
export function allowedDelegations(response: unknown): string[] | undefined {
  const embedded = entitiesOf(new Node(response), ["services"]).find(
    ({ entry }) => entry.at("transport").value === "embedded",
  );
  return embedded?.entry
    .at("config", "delegate")
    .items()
    .flatMap(({ text }) => text ?? []);
}

/** For the host: the URL to load in a frame, made from a response's `continue_url`. */
export function embeddedUrl(kind: "checkout" | "cart", continueUrl: string, params: EmbeddedParams): string {
  const url = new URL(continueUrl);
  if (!/^https?:$/.test(url.protocol)) throw new TypeError(`A ${url.protocol} URL cannot be embedded.`);
  if (!isVersion(params.version)) throw new TypeError("The version must be a date, as YYYY-MM-DD.");
  const values = { ...params, delegate: params.delegate?.join() };
  const names = Object.entries(NAMES[kind]) as [keyof EmbeddedParams, string][];
  // The business's own parameters keep their exact text, which a signed link depends on.
  const kept = url.search
    .slice(1)
    .split("&")
    .filter((pair) => pair && !names.some(([, name]) => new URLSearchParams(pair).has(name)));
  const added = names.flatMap(([key, name]) =>
    values[key] ? `${name}=${encodeURIComponent(values[key])}` : [],
  );
  url.search = [...kept, ...added].join("&");
  return url.href;
}

/** For the embedded page: what the host asked for, or `undefined` if the page was not opened as an embed. */
export function readEmbeddedUrl(kind: "checkout" | "cart", url: string | URL): EmbeddedParams | undefined {
  const { searchParams } = new URL(url);
  const names = NAMES[kind];
  const version = searchParams.get(names.version);
  const scheme = searchParams.get(names.colorScheme);
  if (!isVersion(version)) return undefined;
  return {
    version,
    auth: searchParams.get(names.auth) ?? undefined,
    delegate: searchParams.get(names.delegate)?.match(/[^,\s]+/g) ?? [],
    colorScheme: scheme === "light" || scheme === "dark" ? scheme : undefined,
  };
}
