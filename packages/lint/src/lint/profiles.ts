import { childOf, DiagnosticError, type Document, declaredName, rootOf } from "@ucp/core";
import { ProfileChecker, profileVersionOf } from "@ucp/core/internal/payloads/profile-checker";
import { isProfilePath, payloadKindOf } from "@ucp/protocol/declarations/payload-kind";
import type { Finding } from "@ucp/protocol/json/issue";
import { Node } from "@ucp/protocol/json/node";
import { profileFindings } from "@ucp/protocol/profiles/findings";
import type { Analysis } from "./analysis.js";
import type { Problem } from "./rule.js";

export type ProfileProblem = Problem & Pick<Finding, "code" | "severity">;

export function isProfile({ kind, value, file }: Document): boolean {
  return kind === "data" && (isProfilePath(file) || payloadKindOf(value) === "profile");
}

const checked = new WeakMap<Analysis, Promise<ProfileProblem[][]>>();

/** What `validate` says of the linted profiles. Several rules share it out. */
export async function profileProblems(analysis: Analysis): Promise<ProfileProblem[]> {
  const { documents } = analysis;
  const all =
    checked.get(analysis) ?? Promise.all(documents.filter(isProfile).map((one) => check(one, documents)));
  checked.set(analysis, all);
  return (await all).flat();
}

async function check(profile: Document, beside: readonly Document[]): Promise<ProfileProblem[]> {
  const named = beside.filter(declaredName).map(({ path, value }) => [path, value]);
  const findings = await ProfileChecker.for(profileVersionOf(profile.value), {
    schemas: Object.fromEntries(named),
  }).then(
    (checker) => checker.findingsOf(profile.value),
    (thrown) => {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      const unchecked = thrown.diagnostics.map(
        (one): Finding => ({ ...one, code: "unchecked-profile", path: ["ucp", "version"] }),
      );
      return [...unchecked, ...profileFindings(new Node(profile.value))];
    },
  );
  return findings.map(({ path, ...finding }) => ({ ...finding, at: childOf(rootOf(profile), ...path) }));
}
