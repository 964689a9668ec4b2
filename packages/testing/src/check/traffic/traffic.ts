import { capabilitiesOf } from "@ucp/protocol/declarations/registry";
import type { Issue } from "@ucp/protocol/json/issue";
import { Node } from "@ucp/protocol/json/node";
import { NEWEST_RELEASE, type Release } from "@ucp/protocol/versions/releases";
import { asRelease, Bindings } from "./bindings.js";
import type { Call } from "./call.js";
import { type Exchange, parseText, type Subject } from "./exchange.js";
import type { Profile } from "./profile.js";
import { agentOf, issuesOf, type Route, readRequest } from "./read-request.js";
import { readResponse, responseIssuesOf } from "./read-response.js";
import { VendorSchemas } from "./vendor-schemas.js";

/** A part of a run that may go untried. */
export type Topic = "flows" | "catalog" | "cart" | "checkout" | "purchase" | "webhook" | "platform" | "mcp";

export interface Webhook extends Subject {
  readonly payload: Node;
  readonly business: Profile | undefined;
  readonly issues: readonly Issue[];
}

export interface ToolList extends Subject {
  readonly business: Profile;
  readonly bindings: Bindings;
  readonly names: readonly string[];
}

const WEBHOOK = "order_event_webhook";

const namesIn = (document: Node): string[] => capabilitiesOf(document).map(({ name }) => name);

/** All that the checks read. A live run and a recording fill it alike. */
export class Traffic {
  readonly profiles: Profile[] = [];
  readonly calls: Call[] = [];
  readonly webhooks: Webhook[] = [];
  readonly toolLists: ToolList[] = [];
  /** Completions after which a webhook was awaited. */
  readonly awaited: Call[] = [];
  /** Platforms' profiles, by URL. */
  readonly platforms = new Map<string, Node>();
  /** Why a part was not tried. */
  readonly gaps = new Map<Topic, string>();
  readonly notes = new Set<string>();
  readonly vendors: VendorSchemas;
  /** Why the run was cut short, if it was. */
  unfinished: string | undefined;

  constructor(extensions?: readonly string[]) {
    this.vendors = new VendorSchemas(extensions);
  }

  skip(topic: Topic, reason: string): void {
    if (!this.gaps.has(topic)) this.gaps.set(topic, reason);
  }

  cutShort(reason: string): void {
    this.unfinished ??= reason;
    this.skip("flows", reason);
    this.notes.add(reason);
  }

  /** The profiles that name an endpoint above this URL. */
  profilesAt(url: string): Profile[] {
    const serves = (endpoint = ""): boolean =>
      endpoint !== "" && `${url}/`.startsWith(endpoint.replace(/\/?$/, "/"));
    return this.profiles.filter(({ transports }) => transports.some(({ endpoint }) => serves(endpoint)));
  }

  /** `spoken` is the release of the request, where its sender says so. */
  async addCall(exchange: Exchange, route: Route, spoken?: Profile): Promise<Call> {
    const { request } = exchange;
    const response = readResponse(exchange, route);
    const agent = agentOf(request, route);
    const platform = agent.ok ? this.platforms.get(agent.profile) : undefined;
    const stated = asRelease(response.payload.at("ucp", "version").value);
    const candidates = spoken ? [spoken] : this.profilesAt(request.url);
    const asked = asRelease(platform?.at("ucp", "version").value) ?? stated;
    const business = candidates.find(({ version }) => version === asked) ?? candidates[0];
    const release = await withOperation(route, [spoken?.release, asked, business?.release]);
    const bindings = await Bindings.of(release);
    const active = namesIn(response.payload);
    const call = {
      ...route,
      ...response,
      // Only a success tells which extensions the request was held to.
      ...readRequest(request, route, bindings.with(active.filter((name) => !name.endsWith(".ap2_mandate")))),
      exchange,
      release,
      bindings,
      business,
      platform,
      capability: bindings.with().mcp.describe(route.operation).capabilities[0] ?? "",
    };
    let issues = responseIssuesOf(exchange, route, response, bindings.with(active));
    if (issues.length > 0 && stated && stated !== release) {
      // Answering in another release is one fault, not one for each field that differs.
      const other = await Bindings.of(await withOperation(route, [stated, release]));
      issues = responseIssuesOf(exchange, route, response, other.with(active));
    }
    const responseIssues = issues.length > 0 ? issues : await this.vendors.issuesOf(call);
    this.calls.push({ ...call, responseIssues });
    return this.calls.at(-1) as Call;
  }

  async addWebhook(exchange: Exchange): Promise<void> {
    const { headers, body } = exchange.request;
    const payload = new Node(parseText(body));
    const checkoutId = payload.at("checkout_id").text;
    const origin = this.calls.find((call) => checkoutId && call.payload.at("id").value === checkoutId);
    const release = origin?.release ?? asRelease(payload.at("ucp", "version").value) ?? NEWEST_RELEASE;
    const { rest } = (await Bindings.of(release)).with(namesIn(payload));
    const issues = issuesOf(rest.validateRequest(WEBHOOK, { headers, body: payload.value }));
    this.webhooks.push({
      exchange,
      operation: WEBHOOK,
      release,
      payload,
      business: origin?.business,
      issues,
    });
  }
}

/** The first of these releases that has the operation. */
async function withOperation({ operation }: Route, releases: (Release | undefined)[]): Promise<Release> {
  for (const release of releases) {
    if (release && (await Bindings.of(release)).generated.mcp.methods.includes(operation)) return release;
  }
  return NEWEST_RELEASE;
}
