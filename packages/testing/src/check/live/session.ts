import { TOOL_CALL } from "@ucp/protocol/messages/json-rpc";
import { formatUcpAgent } from "@ucp/protocol/messages/ucp-agent";
import type { Jwk } from "@ucp/wire/signatures/keys";
import { signMessage } from "@ucp/wire/signatures/sign";
import type { CheckOptions } from "../options.js";
import type { Bindings } from "../traffic/bindings.js";
import { answerOf, type Call } from "../traffic/call.js";
import type { Probe, SentRequest } from "../traffic/exchange.js";
import type { Profile } from "../traffic/profile.js";
import { bodyOf } from "../traffic/read-response.js";
import type { Topic, Traffic } from "../traffic/traffic.js";
import type { OwnPlatform } from "./own-platform.js";
import { type Sender, Stop } from "./sender.js";

export interface Setting {
  readonly traffic: Traffic;
  readonly sender: Sender;
  readonly options: CheckOptions;
  readonly business: Profile;
  readonly bindings: Bindings;
  readonly profileUrl: string;
  /** The capabilities that both parties have. */
  readonly active: readonly string[];
  readonly own: OwnPlatform | undefined;
}

export interface Ask {
  readonly id?: string | undefined;
  readonly body?: unknown;
  /** Sent in place of a REST body. */
  readonly text?: string;
  readonly key?: string | undefined;
  readonly probe?: Probe;
  /** Another profile to name, or `null` for none. */
  readonly profileUrl?: string | null;
}

const MOST_RETRIES = 3;
const PROFILE_REFUSAL = /^(invalid_profile_url|profile_\w+|version_unsupported)$/;

/** Calls one endpoint in one release. Unlike a client, it sends wrong requests and keeps wrong answers. */
export class Session {
  /** How to cancel each id that is still open. A business may show it only to the platform that opened it. */
  readonly open = new Map<string, { operation: string; profileUrl: Ask["profileUrl"] }>();
  /** What an MCP handshake asked us to send back. */
  mcpHeaders: Record<string, string> = {};
  #signingKey: Jwk | undefined;

  constructor(
    readonly setting: Setting,
    readonly transport: Call["transport"],
    readonly endpoint: string,
  ) {
    this.#signingKey = setting.options.signingKey;
  }

  get label(): string {
    return `${this.setting.business.release} ${this.transport}`;
  }

  offers(operation: string): boolean {
    const { mcp } = this.setting.bindings.generated;
    return (
      mcp.methods.includes(operation) &&
      mcp.describe(operation).capabilities.every((name) => this.setting.active.includes(name))
    );
  }

  skip(topic: Topic, reason: string): void {
    this.setting.traffic.skip(topic, reason);
    this.setting.traffic.notes.add(`${this.label}: ${reason}`);
  }

  /** Why a call that should have worked leaves nothing to go on with. */
  whyBlocked(call: Call): string {
    const said = `${call.operation} answered ${answerOf(call)}.`;
    if (call.outcome === "denied") return `${said} Pass credentials with --header or --key.`;
    const isProfile = PROFILE_REFUSAL.test(call.code ?? "") || call.status === 424;
    return isProfile ? `${said} Pass a profile that the business accepts with --profile-url.` : said;
  }

  async call(operation: string, given: Ask = {}): Promise<Call> {
    const isWrite = /^(create|update|complete|cancel)_/.test(operation);
    const ask = { ...given, key: given.key ?? (isWrite ? crypto.randomUUID() : undefined) };
    const call = await this.#insist(operation, ask, this.#signingKey);
    const ownKey = this.setting.own?.key;
    const provesNothing = ask.probe === "anonymous" || ask.probe?.endsWith("-signature");
    if (call.outcome !== "denied" || this.#signingKey || !ownKey || provesNothing) return call;
    const signed = await this.#insist(operation, ask, ownKey);
    if (signed.outcome !== "denied" && isWrite) this.#signingKey = ownKey;
    return signed;
  }

  /** Sends one of MCP's own messages, which is no operation of UCP. */
  async rpc(method: string, params: object, id?: string) {
    const request = await this.#signed(
      this.#post({ id, method, params }, this.#headers({})),
      this.#signingKey,
    );
    const exchange = await this.setting.sender.send(request, `${this.label} ${method}`);
    return { exchange, result: bodyOf(exchange.response).at("result") };
  }

  async #insist(operation: string, ask: Ask, key: Jwk | undefined): Promise<Call> {
    const { sender, traffic, business, own } = this.setting;
    const { transport } = this;
    const signer =
      ask.probe === "anonymous" ? undefined : ask.probe?.endsWith("-signature") ? (key ?? own?.key) : key;
    for (let retries = 0; retries <= MOST_RETRIES; retries++) {
      const plain = transport === "rest" ? this.#rest(operation, ask) : this.#mcp(operation, ask);
      const request = await this.#signed(plain, signer, ask.probe === "bad-signature");
      const exchange = await sender.send(request, `${this.label} ${operation}`);
      // A server may close an idle connection just as it is used again, which is no fault.
      if (exchange.error?.code === "unreachable" && retries === 0 && operation !== "complete_checkout")
        continue;
      const call = await traffic.addCall(
        { ...exchange, probe: ask.probe },
        { transport, operation },
        business,
      );
      this.#track(call, ask);
      if (call.outcome !== "busy") return call;
    }
    throw new Stop(`The business turned ${operation} away ${MOST_RETRIES + 1} times, as too busy.`);
  }

  /** Even a request that should have been refused may open something. */
  #track(call: Call, { profileUrl }: Ask): void {
    const { operation, payload, id, exchange } = call;
    const [verb, resource] = operation.split("_");
    const { value } = payload.at("id");
    const shown = ["string", "number"].includes(typeof value) ? String(value) : undefined;
    if (hasEnded(call)) this.open.delete(id ?? shown ?? "");
    else if (shown !== undefined && (verb === "create" || verb === "update") && !this.open.has(shown)) {
      // An answer to a made-up id may be somebody else's checkout, unless it is under that id.
      const isOurs =
        verb === "create" ||
        shown === id ||
        (exchange.probe === "unknown-id" && exchange.response?.status === 201);
      if (isOurs) this.open.set(shown, { operation: `cancel_${resource}`, profileUrl });
    }
  }

  async #signed(request: SentRequest, key: Jwk | undefined, isSpoilt = false): Promise<SentRequest> {
    if (key) await signMessage(request, key);
    const spoil = (_: string, first: string): string => `=:${first === "A" ? "B" : "A"}`;
    if (isSpoilt)
      request.headers.set("signature", request.headers.get("signature")?.replace(/=:(.)/, spoil) ?? "");
    return request;
  }

  #headers({ key, probe, profileUrl = this.setting.profileUrl }: Ask): Headers {
    const headers = new Headers(
      probe === "anonymous" ? {} : this.setting.sender.credentialsFor(this.endpoint),
    );
    headers.set("accept", "application/json");
    headers.set("accept-encoding", "identity");
    headers.set("request-id", crypto.randomUUID());
    if (profileUrl !== null) headers.set("ucp-agent", formatUcpAgent(profileUrl));
    if (key !== undefined) headers.set("idempotency-key", key);
    return headers;
  }

  #rest(operation: string, ask: Ask): SentRequest {
    const { method, route = "" } = this.setting.bindings.generated.rest.describe(operation);
    const url = new URL(this.endpoint);
    url.pathname =
      url.pathname.replace(/\/$/, "") + route.replace(/\{[^}]+\}/, () => encodeURIComponent(ask.id ?? ""));
    const headers = this.#headers(ask);
    const body = ask.text ?? JSON.stringify(ask.body);
    if (body !== undefined) headers.set("content-type", "application/json");
    return { method, url: url.href, headers, body };
  }

  #mcp(operation: string, ask: Ask): SentRequest {
    const { id, body, key, profileUrl = this.setting.profileUrl } = ask;
    const meta = {
      "ucp-agent": profileUrl === null ? undefined : { profile: profileUrl },
      "idempotency-key": key,
    };
    const values = { meta, parameter: id, body };
    const { params } = this.setting.bindings.generated.mcp.describe(operation);
    const named = Object.fromEntries(params.map(({ name, role }) => [name, values[role]]));
    // A business compares the bytes of a repeated call, so the id must not change.
    const message = {
      id: key ?? crypto.randomUUID(),
      method: TOOL_CALL,
      params: { name: operation, arguments: named },
    };
    return this.#post(message, this.#headers(ask));
  }

  #post(message: object, headers: Headers): SentRequest {
    const own = {
      accept: "application/json, text/event-stream",
      "content-type": "application/json",
      ...this.mcpHeaders,
    };
    for (const [name, value] of Object.entries(own)) headers.set(name, value);
    return {
      method: "POST",
      url: this.endpoint,
      headers,
      body: JSON.stringify({ jsonrpc: "2.0", ...message }),
    };
  }
}

export function hasEnded({ operation, outcome, payload }: Call): boolean {
  const status = payload.at("status").text ?? "";
  return outcome === "result" && (operation === "cancel_cart" || ["completed", "canceled"].includes(status));
}

/** The id of the resource in a success, if it can be put in a URL. */
export function idIn({ outcome, payload }: Call): string | undefined {
  const id = outcome === "result" ? payload.at("id").text : undefined;
  return isUsableId(id) ? id : undefined;
}

/** No escaping keeps a dot segment from moving a URL to another resource. */
export const isUsableId = (id: string | undefined): id is string => !/^\.{0,2}$|\p{Cs}/u.test(id ?? "");

/** An id that no business has given out, and that says where it came from. */
export const madeUpId = (): string => `ucpc-unknown-${crypto.randomUUID().slice(0, 8)}`;
