import { DiagnosticError, errorDiagnostic } from "@ucp/core/internal/diagnostics/diagnostic";
import { quote } from "@ucp/protocol/json/issue";
import { didYouMean } from "@ucp/protocol/json/nearest-name";
import type { Fetch } from "@ucp/wire/fetch/guarded-fetch";
import type { Scenario } from "./scenarios.js";
import type { CatalogData } from "./shop/catalog.js";

export const RELEASES = ["2026-08-25", "2026-04-08"];
export const DEFAULT_PORT = 8182;

export interface MockOptions {
  /** The release of the profile at `/.well-known/ucp`. The default, 2026-08-25, offers 2026-04-08 as well. */
  release?: string | undefined;
  /** A catalog, or the path of a JSON or YAML file that holds one. */
  catalog?: string | CatalogData | undefined;
  /** Fetches every platform's profile, and gives orders only to signed requests, as the specification says. */
  strict?: boolean | undefined;
  scenarios?: readonly Scenario[] | undefined;
  /** The names of rules to break. */
  faults?: readonly string[] | undefined;
  /** Where order events go, in place of the `webhook_url` in a platform's profile. */
  webhookUrl?: string | undefined;
  /** Platforms' profiles by URL. These are never fetched. */
  platforms?: Readonly<Record<string, object>> | undefined;
  /** Gets one line for each request and each webhook. */
  log?: ((line: string) => void) | undefined;
  /** The HTTP client for platforms' profiles and webhooks. */
  fetch?: Fetch | undefined;
  /** The origin that the profile names. */
  url?: string | undefined;
}

/** Why the first name that is not known is wrong, and what to do. */
export function unknownName(
  kind: string,
  names: readonly string[],
  known: readonly string[],
): [string, string] | undefined {
  const name = names.find((one) => !known.includes(one));
  if (name === undefined) return undefined;
  const choices = known.length > 8 ? '"ucpc mock --list" prints them.' : `Choose from ${known.join(", ")}.`;
  return [`The mock has no ${kind} ${quote(name)}.`, didYouMean(name, known) + choices];
}

export function requireKnown(kind: string, names: readonly string[], known: readonly string[]): void {
  const unknown = unknownName(kind, names, known);
  if (unknown) throw new DiagnosticError(errorDiagnostic(`unknown-${kind}`, ...unknown));
}
