import { $RefParser, type FileInfo } from "@apidevtools/json-schema-ref-parser";
import { isObject, type Json } from "@ucp/protocol/json/value";
import { type Diagnostic, DiagnosticError, errorDiagnostic } from "../diagnostics/diagnostic.js";
import { absoluteUri } from "../load/identifiers.js";
import { type Parsed, parseBytes } from "../load/parse.js";
import { download, type FetchOptions } from "./download.js";

export interface CrawlRules {
  /** Whether a URL has to be fetched: it is allowed, and nothing on this machine answers to it. */
  wants(url: string): boolean;
  trusts(url: URL): boolean;
  options: FetchOptions;
}

const MAX_DOCUMENTS = 256;
const MAX_TOTAL_CHARACTERS = 64 * 2 ** 20;
const MAX_PARALLEL = 8;

/**
 * Fetches these documents and all that they refer to into `fetched`.
 * A failure is stored rather than thrown, because it matters only if validation reaches that reference.
 */
export async function crawl(
  urls: readonly string[],
  fetched: Map<string, Parsed>,
  rules: CrawlRules,
): Promise<void> {
  const lanes: Promise<unknown>[] = [];
  let started = fetched.size;
  const read = async (file: FileInfo): Promise<object> => {
    const url = absoluteUri(file.url, file.url) ?? file.url;
    if (fetched.has(url) || !rules.wants(url)) return {};
    const turn = started++;
    const job = Promise.resolve(lanes[turn % MAX_PARALLEL]).then(async () => {
      const overBudget = turn >= MAX_DOCUMENTS || sizeOf(fetched) > MAX_TOTAL_CHARACTERS;
      const parsed = overBudget ? failure(tooMany(url)) : await fetchDocument(url, rules);
      fetched.set(url, parsed);
      return parsed.ok && isObject(parsed.value) ? parsed.value : {};
    });
    lanes[turn % MAX_PARALLEL] = job;
    return job;
  };
  await new $RefParser().resolve(
    { allOf: urls.map(($ref) => ({ $ref })) },
    {
      resolve: { http: false, file: false, guarded: { order: 1, canRead: true, read } },
      parse: { parsed: { order: 1, allowEmpty: true, canParse: true, parse: ({ data }: FileInfo) => data } },
    },
  );
  // The crawler spells a few URLs in its own way, and skips one that another document's $id claims.
  await Promise.all(urls.map((url) => read({ url } as FileInfo)));
}

export async function fetchDocument(
  url: string,
  { trusts, options }: Omit<CrawlRules, "wants">,
): Promise<Parsed> {
  try {
    const parsed = parseBytes(url, await download(url, trusts, options));
    if (parsed.ok) disownForeignIds(parsed.value, url);
    return parsed;
  } catch (thrown) {
    if (thrown instanceof DiagnosticError) return failure(...thrown.diagnostics);
    throw thrown;
  }
}

/** A download speaks for its own origin only. Otherwise a vendor's `$id` could replace one of UCP's schemas. */
function disownForeignIds(value: Json, url: string): void {
  if (typeof value !== "object" || value === null) return;
  if (isObject(value) && typeof value.$id === "string") {
    if (!absoluteUri(value.$id, url)?.startsWith(`${new URL(url).origin}/`)) delete value.$id;
  }
  for (const member of Object.values(value)) disownForeignIds(member, url);
}

function sizeOf(fetched: Map<string, Parsed>): number {
  return [...fetched.values()].reduce((sum, parsed) => sum + (parsed.ok ? parsed.text.length : 0), 0);
}

function failure(...diagnostics: Diagnostic[]): Parsed {
  return { ok: false, diagnostics };
}

function tooMany(url: string): Diagnostic {
  const message = `Did not fetch ${url}: the schemas pass the limit of ${MAX_DOCUMENTS} documents or 64 MiB.`;
  return errorDiagnostic("network-error", message, "Use local copies with --schema-local-base.");
}
