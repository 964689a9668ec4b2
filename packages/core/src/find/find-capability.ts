import { bindingFinding, isOfficial } from "@ucp/protocol/declarations/authority";
import type { DeclaredCapability } from "@ucp/protocol/declarations/capabilities";
import { parsePointer } from "@ucp/protocol/json/pointer";
import { DiagnosticError, throwOnErrors } from "../diagnostics/diagnostic.js";
import { type Document, rootOf, type Site } from "../load/document.js";
import { splitVersion } from "../load/identifiers.js";
import { declaredName } from "../outline/capabilities.js";
import {
  type CapabilityList,
  findingIn,
  listingFault,
  mayReadPath,
  unknownRelease,
} from "./capability-list.js";
import { byName } from "./folder-search.js";
import { isOnDisk, isUrl, mappedFile } from "./local-base.js";
import type { Workspace } from "./workspace.js";

/** Refuses a listing in which a schema URL is not on its capability's own domain, before any is followed. */
export function checkAuthority(listing: CapabilityList): void {
  const findings = listing.capabilities.flatMap(({ name, schema, pointer }) =>
    bindingFinding(name, schema, [...parsePointer(pointer), "schema"]),
  );
  throwOnErrors(findings.map((finding) => findingIn(listing, finding)));
}

/** A capability's schema if it is on this machine, by its URL or else by its name. */
export function findLocally(
  workspace: Workspace,
  listing: CapabilityList,
  entry: DeclaredCapability,
): Site | undefined {
  const { name, schema } = entry;
  const atLocation =
    schema === undefined ? undefined : workspace.offline(() => locate(workspace, listing, schema));
  if (atLocation?.document.kind === "schema" && !isAnotherShipped(atLocation.document, name))
    return atLocation;
  const [named] = workspace.search(byName(name, true));
  return named && rootOf(named);
}

/** The same, downloading it if that is allowed. Gives nothing for a schema that is merely not at hand. */
export function findCapability(
  workspace: Workspace,
  listing: CapabilityList,
  entry: DeclaredCapability,
): Site | undefined {
  const { name, schema, pointer } = entry;
  const { localBase, infer = true } = workspace.options;
  const warn = (code: string, message: string, remedy: string): void =>
    workspace.set.report({
      ...listingFault(listing, `${pointer}/schema`, code, message, remedy),
      severity: "warning",
    });
  const missing = (where: string): DiagnosticError => {
    const message = `Failed to fetch schema of "${name}": no file ${where} answers to ${schema}.`;
    const remedy = "Check the path, --schema-local-base and --schema-remote-base.";
    return new DiagnosticError(listingFault(listing, `${pointer}/schema`, "file-error", message, remedy));
  };
  const isUnmapped =
    schema !== undefined && localBase !== undefined && !mappedFile(schema, workspace.options);
  if (isUnmapped && !infer) throw missing(`under ${localBase}`);
  let site = findLocally(workspace, listing, entry);
  if (schema !== undefined && site?.document.release) {
    const { release, id } = site.document;
    if (isUnmapped) {
      warn(
        "shipped-schema-used",
        `"${name}" is not under ${localBase}, so release ${release} is used.`,
        "Check the folder.",
      );
    } else if (workspace.offline(() => locate(workspace, listing, schema))?.document !== site.document) {
      warn("found-by-name", `This is not the schema of "${name}", which was found by name.`, `Write ${id}.`);
    } else if ((splitVersion(schema).version ?? release) !== release) {
      warn(
        "other-release",
        `This URL names another release than ${release}, which is used.`,
        "Make it agree with ucp.version.",
      );
    }
  }
  if (schema !== undefined) site ??= locate(workspace, listing, schema);
  if (site) return site;
  workspace.throwOnErrors();
  if (isUnmapped) throw missing(`under ${localBase}`);
  if (schema !== undefined && mayReadPath(schema, listing.allowsFiles)) throw missing("here");
  const hasOtherSource = workspace.set.documents.some((document) => isOfficial(declaredName(document) ?? ""));
  if (isOfficial(name) && !workspace.release && !hasOtherSource)
    throw unknownRelease(listing, workspace.version);
  return undefined;
}

function locate({ set, options }: Workspace, listing: CapabilityList, location: string): Site | undefined {
  if (isUrl(location)) {
    const [address = "", pointer] = location.split("#");
    const site = set.references.findUrl(address);
    return site && pointer ? set.resolve(site, `#${pointer}`) : site;
  }
  if (!mayReadPath(location, listing.allowsFiles)) return undefined;
  const file = mappedFile(location, options) ?? location;
  const document = isOnDisk(file) ? set.addFile(file) : undefined;
  return document && rootOf(document);
}

function isAnotherShipped(document: Document, name: string): boolean {
  return document.release !== undefined && declaredName(document) !== name;
}
