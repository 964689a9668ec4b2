import { declaredName } from "../compose/capabilities.js";
import { type Diagnostic, DiagnosticError, throwOnErrors } from "../diagnostics/diagnostic.js";
import { type Document, rootOf, type Site } from "../load/document.js";
import { splitVersion } from "../load/identifiers.js";
import { authorityFault } from "./authority.js";
import { byName } from "./catalog.js";
import type { DeclaredCapability } from "./declaration.js";
import { type Listing, listingFault, mayReadPath, unknownRelease } from "./listing.js";
import { isOnDisk, isUrl, mappedFile } from "./local-base.js";
import type { Workspace } from "./workspace.js";

/** Refuses a listing in which a schema URL is not on its capability's own domain, before any is followed. */
export function checkAuthority(listing: Listing): void {
  throwOnErrors(authorityFaults(listing));
}

export function authorityFaults(listing: Listing): Diagnostic[] {
  return listing.capabilities.flatMap(({ name, schema, pointer }) => {
    const fault = schema !== undefined && isUrl(schema.trim()) && authorityFault(name, schema);
    if (!fault) return [];
    const message = `The schema URL of "${name}" fails namespace authority binding: ${fault}.`;
    const remedy = "Serve the schema over https from the domain that the name spells in reverse.";
    return [listingFault(listing, `${pointer}/schema`, "authority-binding", message, remedy)];
  });
}

/** A capability's schema if it is on this machine, by its URL or else by its name. */
export function findLocally(
  workspace: Workspace,
  listing: Listing,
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
  listing: Listing,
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
  const isOfficial = name.startsWith("dev.ucp.");
  const hasOtherSource = workspace.set.documents.some((document) =>
    declaredName(document)?.startsWith("dev.ucp."),
  );
  if (isOfficial && !workspace.release && !hasOtherSource) throw unknownRelease(listing, workspace.version);
  return undefined;
}

function locate({ set, options }: Workspace, listing: Listing, location: string): Site | undefined {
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
