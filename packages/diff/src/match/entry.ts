import { keyOf, type SchemaSet, type Site, type View } from "@ucp/core";
import type { SchemaViews } from "@ucp/core/internal/views/schema-views";
import type { Change } from "../change.js";
import { type ChangeCode, verdictOf } from "../codes.js";

export interface Sets {
  readonly before: SchemaSet;
  readonly after: SchemaSet;
}

export interface Reaches {
  readonly before: SchemaViews;
  readonly after: SchemaViews;
}

/** The old and the new schema of one payload. */
export interface Entry {
  readonly subject: string;
  readonly method?: string;
  readonly parent?: string | undefined;
  readonly before: Site;
  readonly after: Site;
  readonly view: View;
  /** Set where a method is bound to another operation than it was. */
  readonly viewBefore?: View;
}

/** The payloads that both sets have, and the changes that matching them has already shown. */
export interface Matches {
  readonly entries: Entry[];
  readonly changes: Change[];
}

export function addressOf(site: Site): string {
  return site.pointer === "" ? site.document.path : keyOf(site);
}

/** A change to a whole capability, method or schema. */
export function changeAt(
  site: Site,
  subject: string,
  code: ChangeCode,
  message: string,
  view?: View,
): Change {
  const verdict = verdictOf(code, view?.direction);
  return {
    code,
    ...verdict,
    schema: addressOf(site),
    ...view,
    path: "",
    message,
    cause: message,
    subject,
    site,
  };
}

/** Pairs old with new by each key in turn. A key pairs only where one entry on each side has it. */
export function matchBy<T>(
  before: readonly T[],
  after: readonly T[],
  keys: readonly ((item: T) => string | undefined)[],
): { pairs: Map<T, T>; removed: T[]; added: T[] } {
  const pairs = new Map<T, T>();
  const [removed, added] = [new Set(before), new Set(after)];
  for (const key of keys) {
    const [olds, news] = [groupBy(removed, key), groupBy(added, key)];
    for (const [name, [old, ...otherOlds]] of olds) {
      const [fresh, ...otherNews] = news.get(name) ?? [];
      if (old === undefined || fresh === undefined || otherOlds.length + otherNews.length > 0) continue;
      pairs.set(old, fresh);
      removed.delete(old);
      added.delete(fresh);
    }
  }
  return { pairs, removed: [...removed], added: [...added] };
}

export function groupBy<T>(items: Iterable<T>, key: (item: T) => string | undefined): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const name = key(item);
    if (name === undefined) continue;
    const group = groups.get(name) ?? [];
    groups.set(name, group);
    group.push(item);
  }
  return groups;
}
