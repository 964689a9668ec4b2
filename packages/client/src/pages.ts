import type { NotInferred } from "@ucp/protocol/json/not-inferred";
import type { CallOptions } from "./options.js";
import type { Outcome } from "./outcome.js";

interface Paged {
  pagination?: { cursor?: string; has_next_page?: boolean } | undefined;
}

/**
 * Each page of a search, asked for only when the loop wants it: `pages(shop.searchCatalog, { query })`.
 * A failure is the last item. A cursor that comes round again ends the loop.
 */
export async function* pages<Request extends Paged, Page extends Paged>(
  method: (request: Request, options?: Omit<CallOptions, "query">) => Promise<Outcome<Page>>,
  request: NotInferred<Request>,
  options?: Omit<CallOptions, "idempotencyKey" | "query">,
): AsyncGenerator<Outcome<Page>, void> {
  const seen = new Set([request.pagination?.cursor]);
  for (let next = request; ; ) {
    const page = await method(next, options);
    const { cursor, has_next_page: hasMore } = (page.ok && page.value.pagination) || {};
    yield page;
    if (!hasMore || cursor === undefined || seen.has(cursor)) return;
    seen.add(cursor);
    next = { ...request, pagination: { ...request.pagination, cursor } };
  }
}
