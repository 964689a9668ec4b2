import { bindingFindings } from "../declarations/authority.js";
import { type DeclaredCapability, declarationOf, pathOfEntry } from "../declarations/capabilities.js";
import { orphansAmong } from "../declarations/extends.js";
import { ENVELOPE_MEMBERS } from "../declarations/payload-kind.js";
import { entitiesOf, REGISTRIES } from "../declarations/registry.js";
import { type Finding, type Path, quote } from "../json/issue.js";
import { didYouMean } from "../json/nearest-name.js";
import { type Node, repeats } from "../json/node.js";
import { isRecord } from "../json/value.js";
import { isVersion, RELEASES, whyNotADate } from "../versions/releases.js";
import { privateKeyMembers } from "./private-keys.js";

/** A finding that is the cause of whatever a schema would say at or below the paths that it `explains`. */
export interface ProfileFinding extends Finding {
  readonly explains?: readonly Path[];
}

export function error(
  path: Path,
  code: string,
  message: string,
  remedy: string,
  ...explains: Path[]
): ProfileFinding {
  return { path, code, severity: "error", message, remedy, explains };
}

/** What is wrong with a profile by the rules that no schema states. */
export function profileFindings(profile: Node): ProfileFinding[] {
  if (!isRecord(profile.at("ucp").value)) return [missingEnvelope(profile)];
  const checks = [
    misplacedMembers,
    firstReleaseShapes,
    unrealDates,
    bindingFindings,
    orphans,
    repeatedHandlers,
    privateKeys,
  ];
  return checks.flatMap((check) => check(profile));
}

/** For an extension that is declared on a parent to which its schema adds nothing. */
export function idleExtension({ name, pointer }: DeclaredCapability, parent: string): Finding {
  const message = `${quote(name)} is declared on ${quote(parent)}, but its schema does not extend that.`;
  const path = [...pathOfEntry({ pointer }), "extends"];
  return { ...error(path, "idle-extension", message, 'Take it out of "extends".'), severity: "warning" };
}

function missingEnvelope(profile: Node): ProfileFinding {
  const ucp = profile.at("ucp");
  const problem = ucp.exists
    ? `"ucp" is ${quote(ucp.value)} where an object is due`
    : 'it has no "ucp" object';
  const remedy =
    'Write {"ucp": {"version": "YYYY-MM-DD", "services": {…}, "capabilities": {…}, "payment_handlers": {…}}}, with each registry keyed by reverse-domain name.';
  return error(ucp.path, "not-a-profile", `This is not a UCP profile: ${problem}.`, remedy, []);
}

function misplacedMembers(profile: Node): ProfileFinding[] {
  const isFirstRelease = profile.at("ucp", "version").value === RELEASES[0];
  return ENVELOPE_MEMBERS.filter((name) => profile.at(name).exists && !profile.at("ucp", name).exists).map(
    (name) => {
      const message = `"${name}" is at the top level, where nobody looks for it.`;
      if (isFirstRelease && name === "payment_handlers") {
        return error(
          [name],
          "older-shape",
          message,
          `In ${RELEASES[0]} they are a list under "payment": {"handlers": […]}.`,
          [name],
        );
      }
      const isKeyed = Array.isArray(profile.at(name).value) && !(isFirstRelease && name === "capabilities");
      const remedy = `Move it under "ucp"${isKeyed ? ", as an object keyed by name" : ""}.`;
      return error([name], "misplaced-member", message, remedy, [name], ["ucp", name]);
    },
  );
}

function firstReleaseShapes(profile: Node): ProfileFinding[] {
  const [first] = RELEASES;
  const version = profile.at("ucp", "version").value;
  if (!RELEASES.slice(1).some((release) => release === version)) return [];
  const older = ({ path }: Node, what: string, remedy: string): ProfileFinding =>
    error(path, "older-shape", `${what} is the shape of release ${first}, not of ${version}.`, remedy, path);
  const found = entitiesOf(profile, ["services"]).flatMap(({ entry }) => {
    const nested = entry
      .members()
      .find((member) => member.at("endpoint").exists || member.at("schema").exists);
    if (!nested || entry.at("transport").exists) return [];
    const remedy = `List one entry for each transport, with "transport": ${quote(nested.key)} beside its "endpoint".`;
    return [older(entry, `A service with its transport under ${quote(nested.key)}`, remedy)];
  });
  const lists = REGISTRIES.map((name) => profile.at("ucp", name)).filter(({ value }) => Array.isArray(value));
  const keyed = lists.map((list) => {
    const remedy = `Write an object keyed by reverse-domain name: {"NAME": [{"version": "${version}", …}]}.`;
    if (list.key === "capabilities" && list.items().some((entry) => entry.at("name").exists))
      return older(list, "A list of named capabilities", remedy);
    return error(list.path, "type", `"${list.key}" is an array.`, remedy, list.path);
  });
  return [...found, ...keyed];
}

/** A schema's pattern lets 30 February through. */
function unrealDates(profile: Node): ProfileFinding[] {
  return [profile.at("ucp"), ...entitiesOf(profile).map(({ entry }) => entry)].flatMap((holder) => {
    const { value, path } = holder.at("version");
    const message = isVersion(value) && whyNotADate(value);
    return message ? [error(path, "invalid-version", message, "Write the day of the release.")] : [];
  });
}

function orphans(profile: Node): ProfileFinding[] {
  const capabilities = declarationOf(profile.value)?.capabilities ?? [];
  const orphaned = orphansAmong(new Map(capabilities.map((one) => [one.name, one.extends])));
  const active = capabilities.map(({ name }) => name).filter((name) => !orphaned.includes(name));
  return capabilities
    .filter(({ name }) => orphaned.includes(name))
    .map(({ name, extends: parents, pointer }) => {
      const message = `${quote(name)} can never be active, because this profile offers no parent of it (${parents.join(", ")}).`;
      const remedy = `${didYouMean(parents[0] ?? "", active)}Declare a parent, or remove the extension.`;
      return error([...pathOfEntry({ pointer }), "extends"], "orphan-extension", message, remedy);
    });
}

function repeatedHandlers(profile: Node): ProfileFinding[] {
  return repeats(entitiesOf(profile, ["payment_handlers"]).map(({ entry }) => entry.at("id"))).map((id) =>
    error(
      id.path,
      "repeated-handler",
      `Another handler has the id ${quote(id.value)}.`,
      "Give each its own.",
    ),
  );
}

function privateKeys(profile: Node): ProfileFinding[] {
  const remedy = "Publish only the public key. If this profile was ever served, replace the key.";
  return privateKeyMembers(profile).map(({ path, key }) =>
    error(
      path,
      "private-key",
      `"${key}" is private key material, and a profile is public.`,
      remedy,
      path.slice(0, -1),
    ),
  );
}
