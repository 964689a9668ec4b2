import { isObject, type Json } from "../json.js";
import { childOf, rootOf, type Site, valueAt } from "../load/document.js";
import type { Listing } from "./listing.js";
import type { Workspace } from "./workspace.js";

const DATE = /^\d{4}-\d{2}-\d{2}$/;

/** Reports each range in an extension's `requires` that the declared versions fall outside. */
export function checkRequires(
  { set, version }: Workspace,
  listing: Listing,
  name: string,
  schema: Site,
): void {
  const requires = childOf(rootOf(schema.document), "requires");
  const check = (site: Site, subject: string, actual: string | undefined): void => {
    const range = valueAt(site);
    if (range === undefined) return;
    const { min, max } = isObject(range) ? range : ({} as Record<string, Json>);
    if (!isDate(min) || !(max === undefined || isDate(max))) {
      const remedy = 'Write it as {"min": "YYYY-MM-DD"}, with a "max" if it has one.';
      set.reportAt(
        site,
        "invalid-requires",
        `The range that "${name}" requires of ${subject} is malformed.`,
        remedy,
      );
    } else if (isDate(actual) && (actual < min || (max !== undefined && actual > max))) {
      const wanted = max === undefined ? `${min} or later` : `${min} to ${max}`;
      const message = `"${name}" requires ${subject} version ${wanted}, but ${actual} is in use.`;
      set.reportAt(
        site,
        "version-constraint",
        message,
        "Use a version in that range, or leave the extension out.",
      );
    }
  };
  const rootVersion = listing.capabilities.find((entry) => entry.extends.length === 0)?.version;
  check(childOf(requires, "protocol"), "protocol", version ?? rootVersion);
  for (const capability of listing.capabilities) {
    check(childOf(requires, "capabilities", capability.name), `"${capability.name}"`, capability.version);
  }
}

function isDate(value: unknown): value is string {
  return typeof value === "string" && DATE.test(value);
}
