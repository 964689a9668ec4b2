import type { OutputFile } from "@ucp/core";
import type { Input } from "./input.js";
import { separateServices } from "./separate-services.js";
import type { OutputName, Settings } from "./settings.js";

type Emit = (input: Input, settings: Settings) => Promise<OutputFile[]>;

const SERVICE_OUTPUTS: ReadonlySet<OutputName> = new Set([
  "services",
  "mcp",
  "mcp-compact",
  "openapi",
  "openrpc",
]);

// Each emitter is imported only when it is asked for.
const serviceEmitters = () => import("@ucp/codegen/services");

const EMITTERS: Record<OutputName, Emit> = {
  types: async ({ model, services }) => [
    ...(await (await import("@ucp/codegen/types")).emitTypes(model)),
    ...(services.length > 0 ? await (await serviceEmitters()).emitServiceTypes(model, services) : []),
  ],
  validators: async ({ model }, { typesFrom }) =>
    (await import("@ucp/codegen/validators")).emitValidators(model, { typesImport: typesFrom }),
  services: async ({ model, services }, { outputs, typesFrom }) =>
    (await serviceEmitters()).emitServices(model, services, {
      typesImport: typesFrom,
      serviceTypesImport: outputs.has("types") ? "./types.js" : undefined,
    }),
  ajv: async ({ model }, { typesFrom }) =>
    (await import("@ucp/codegen/ajv")).emitAjv(model, { typesImport: typesFrom }),
  docs: async ({ model, services }) => (await import("@ucp/docs-macros")).emitDocs(model, { services }),
  schemas: async ({ model }) => (await import("@ucp/codegen/schemas")).emitSchemas(model),
  mcp: async (input) => (await serviceEmitters()).emitMcp(input.model, input.services, input),
  "mcp-compact": async (input) =>
    (await serviceEmitters()).emitCompactMcp(input.model, input.services, input),
  openapi: async (input) => (await serviceEmitters()).emitOpenApi(input.model, input.services, input),
  openrpc: async (input) => (await serviceEmitters()).emitOpenRpc(input.model, input.services, input),
};

export async function emitOutputs(
  input: Input,
  settings: Settings,
): Promise<{ files: OutputFile[]; notes: string[] }> {
  const files: OutputFile[] = [];
  const notes: string[] = [];
  const own = settings.extensionOnly
    ? (await import("./extension-only.js")).extensionOnlyEmitters(input, settings)
    : {};
  for (const [name, emit] of Object.entries({ ...EMITTERS, ...own }) as [OutputName, Emit][]) {
    if (!settings.outputs.has(name)) continue;
    const printed =
      SERVICE_OUTPUTS.has(name) && input.services.length === 0 ? [] : await emit(input, settings);
    if (printed.length === 0 && name !== "services")
      notes.push(`Nothing in the source gives ${name} output.`);
    files.push(...printed);
    for (const [label, services] of SERVICE_OUTPUTS.has(name) ? separateServices(input.services) : []) {
      // Without `types` among the outputs, a service's types are written beside it.
      const apart = await emit({ ...input, services }, { ...settings, outputs: new Set([name]) });
      files.push(...apart.map(({ path, text }) => ({ path: path.replace("/", `.${label}/`), text })));
    }
  }
  for (const language of settings.languages) {
    const output = await (await import("@ucp/codegen/languages")).emitLanguage(input.model, language);
    files.push(...output.files);
    if (!output.tested) notes.push(`The ${language} models are untested. Python, Go and Java are tested.`);
  }
  return { files, notes };
}
