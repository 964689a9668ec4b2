import { buildModel, loadSchemas, type Model, throwOnErrors } from "@ucp/core";
import {
  checkOpenRpcDocuments,
  loadServices,
  type Service,
  schemaRootsOf,
  servicesFor,
} from "@ucp/core/services";
import { checkCoverage, readProfile } from "./profile.js";
import type { Settings } from "./settings.js";

export interface Input {
  model: Model;
  services: Service[];
  /** The names that the profile lists, if there is one. */
  capabilities: string[] | undefined;
}

/** Loads and resolves all that the settings name. Every mistake in it is thrown at once. */
export async function loadInput(settings: Settings): Promise<Input> {
  const { source, extensions, operations, outputs } = settings;
  const profile = settings.profile === undefined ? undefined : await readProfile(settings.profile, settings);
  const release = settings.release ?? (source === undefined ? profile?.version : undefined);
  const set = loadSchemas({ source, release, extensions });
  if (profile) checkCoverage(profile, set);
  const capabilities = profile?.capabilities.map(({ name }) => name);
  const services = servicesFor(loadServices(set, { operations }), capabilities);
  // The check costs more than the rest of loading, so it runs only for outputs that rest on those documents.
  if (outputs.has("services") || outputs.has("mcp") || outputs.has("openrpc")) {
    await checkOpenRpcDocuments(set, (document) => document.release === undefined);
  }
  const model = buildModel(set, { extraRoots: schemaRootsOf(services), capabilities });
  throwOnErrors(model.diagnostics);
  return { model, services, capabilities };
}
