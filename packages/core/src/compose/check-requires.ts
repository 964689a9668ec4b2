import { Node } from "@ucp/protocol/json/node";
import { isVersion } from "@ucp/protocol/versions/releases";
import { admits, rangeIssues, requirementsIn } from "@ucp/protocol/versions/requires";
import type { CapabilityList } from "../find/capability-list.js";
import type { Workspace } from "../find/workspace.js";
import { childOf, rootOf, type Site } from "../load/document.js";

/** Reports each range in an extension's `requires` that the declared versions fall outside. */
export function checkRequires(
  { set, version }: Workspace,
  listing: CapabilityList,
  name: string,
  { document }: Site,
): void {
  const rootVersion = listing.capabilities.find((entry) => entry.extends.length === 0)?.version;
  for (const { capability, range } of requirementsIn(new Node(document.value).at("requires"))) {
    const listed = listing.capabilities.find((entry) => entry.name === capability);
    if (capability !== undefined && !listed) continue;
    const [subject, actual] = listed
      ? [`"${capability}"`, listed.version]
      : ["protocol", version ?? rootVersion];
    const site = childOf(rootOf(document), ...range.path);
    if (rangeIssues(range).length > 0) {
      const message = `The range that "${name}" requires of ${subject} is malformed.`;
      set.reportAt(
        site,
        "invalid-requires",
        message,
        'Write it as {"min": "YYYY-MM-DD"}, with a "max" if it has one.',
      );
    } else if (isVersion(actual) && !admits(range, actual)) {
      const [min, max] = [range.at("min").text, range.at("max").text];
      const message = `"${name}" requires ${subject} version ${min} ${max ? `to ${max}` : "or later"}, but ${actual} is in use.`;
      set.reportAt(
        site,
        "version-constraint",
        message,
        "Use a version in that range, or leave the extension out.",
      );
    }
  }
}
