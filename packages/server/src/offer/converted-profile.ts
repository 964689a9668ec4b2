import { convert } from "@ucp/convert";
import { orphansAmong } from "@ucp/protocol/declarations/extends";
import type { Issue } from "@ucp/protocol/json/issue";
import { toJsonPath } from "@ucp/protocol/json-path/format";
import type { Settings } from "../options.js";
import { describeIssues } from "../protocol-error.js";
import { type Profile, parentsOf, withLinksOf } from "./profile.js";
import type { Services } from "./services.js";

// Each release has it in a namespace of its own.
const AP2 = /^dev\.ucp\..+\.ap2_mandate$/;
const SIGNED = "AP2 signs a checkout in the handlers' release, and converting it would break the signature.";

/** The profile in another release than the handlers'. What that leaves out is reported, or else refused. */
export function convertedProfile(
  profile: Profile,
  to: Services,
  { onProfileLoss = warn }: Settings,
): Profile {
  const { version } = to;
  const refusal = (issues: readonly Issue[]): TypeError => {
    const summary = `The profile cannot be put in ${version}. Change it, or leave that out of "releases".`;
    return new TypeError(describeIssues(summary, issues));
  };
  const { capabilities, payment_handlers: handlers } = profile.ucp;
  const convertible = Object.entries(capabilities).filter(([name]) => !AP2.test(name));
  const orphans = orphansAmong(new Map(convertible.map(([name, [entry]]) => [name, parentsOf(entry)])));
  const kept = Object.fromEntries(convertible.filter(([name]) => !orphans.includes(name)));
  const converted = convert(
    { ...profile, ucp: { ...profile.ucp, capabilities: kept } },
    { to: version, operation: "profile" },
  );
  if (!converted.ok) throw refusal(converted.issues);
  const result = converted.value as unknown as Profile;
  // Its platforms could fill a checkout, and never pay for it.
  if (Object.keys(handlers).length > 0 && Object.keys(result.ucp.payment_handlers).length === 0) {
    throw refusal(converted.losses.filter(({ path }) => path[1] === "payment_handlers"));
  }
  const withheld = Object.keys(capabilities)
    .filter((name) => !Object.hasOwn(kept, name))
    .map((name) => ({ path: ["ucp", "capabilities", name], code: "signed-checkout", message: SIGNED }));
  const losses = [...withheld, ...converted.losses];
  if (losses.length > 0) onProfileLoss(losses, version);
  return withLinksOf(to, result);
}

function warn(losses: readonly Issue[], release: string): void {
  const summary = `The profile for ${release} leaves these out. Set "releases" or "onProfileLoss" to end this warning.`;
  const lines = losses.map(({ path, message }) => `  ${toJsonPath(path)}: ${message}`);
  console.warn([summary, ...lines].join("\n"));
}
