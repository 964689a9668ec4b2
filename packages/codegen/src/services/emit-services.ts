import { type Model, newestRelease, type OutputFile, splitVersion } from "@ucp/core";
import type { Service } from "@ucp/core/services";
import { isVersion } from "@ucp/protocol/versions/releases";
import { BANNER } from "../banner.js";
import { carriedCode } from "../carried-code.js";
import { emitTypes } from "../types/index.js";
import { emitValidators } from "../validators/index.js";
import { releaseOfModel } from "../validators/releases.js";
import { type Bindings, bindingsOf } from "./bindings.js";
import { printDeclarations } from "./print-declarations.js";
import { printCapabilities, printTables } from "./print-tables.js";
import { printServiceTypes } from "./print-types.js";

export interface ServiceEmitOptions {
  /** Where the declarations find the types of the same model. */
  typesImport?: string | undefined;
  /** Where they find the output of `emitServiceTypes`. By default it is written beside them. */
  serviceTypesImport?: string | undefined;
}

/** Prints `services/types.d.ts`: the params, results, bodies and responses of every method. */
export function emitServiceTypes(
  model: Model,
  services: readonly Service[],
  { typesImport }: Pick<ServiceEmitOptions, "typesImport"> = {},
): Promise<OutputFile[]> {
  return typeFiles(model, bindingsOf(model, services), typesImport);
}

/** Prints `services/`, which checks whole messages with the `validators/` of the same model beside it. */
export async function emitServices(
  model: Model,
  services: readonly Service[],
  { typesImport, serviceTypesImport }: ServiceEmitOptions = {},
): Promise<OutputFile[]> {
  const bindings = bindingsOf(model, services);
  const [runtime, api, parts, types] = await Promise.all([
    carriedCode("services.runtime"),
    carriedCode("services.api"),
    emitValidators(bindings.parts),
    serviceTypesImport === undefined ? typeFiles(model, bindings, typesImport) : [],
  ]);
  const module = [
    'import * as v from "../validators/index.js";',
    'import { checksWithOptions } from "../validators/runtime.js";',
    'import * as p from "./parts/index.js";',
    'import { businessErrorMaker, httpService, rpcService } from "./runtime.js";',
    'export { compactTools, isBusinessError } from "./runtime.js";\n',
    printTables(bindings, protocolVersion(model, services), releaseOfModel(model)),
    printCapabilities(model, protocolVersion(model, services)),
  ];
  return [
    { path: "services/api.d.ts", text: BANNER + api },
    {
      path: "services/index.d.ts",
      text:
        BANNER +
        printDeclarations(
          serviceTypesImport ?? "./types.js",
          model.extensions.map(({ exportName }) => exportName),
        ),
    },
    { path: "services/index.js", text: BANNER + module.join("\n") },
    { path: "services/package.json", text: '{\n  "type": "module",\n  "sideEffects": false\n}\n' },
    { path: "services/parts/index.js", text: textAt(parts, "validators/index.js") },
    { path: "services/parts/runtime.js", text: `${BANNER}export * from "../../validators/runtime.js";\n` },
    { path: "services/runtime.js", text: BANNER + runtime },
    ...types,
  ];
}

async function typeFiles(
  model: Model,
  bindings: Bindings,
  typesImport = "../types/index.js",
): Promise<OutputFile[]> {
  const imports = `import type * as T from ${JSON.stringify(typesImport)};\nimport type * as P from "./parts/types.js";\n\n`;
  return [
    { path: "services/parts/types.d.ts", text: textAt(await emitTypes(bindings.parts), "types/index.d.ts") },
    { path: "services/types.d.ts", text: BANNER + imports + printServiceTypes(model, bindings) },
  ];
}

function textAt(files: readonly OutputFile[], path: string): string {
  const file = files.find((one) => one.path === path);
  if (!file) throw new Error(`No emitter printed ${path}`);
  return file.text;
}

/** An error must state a dated version, which unreleased sources do not have. */
function protocolVersion({ set }: Model, services: readonly Service[]): string {
  const stated = [
    ...set.documents.map(({ release }) => release),
    ...services.map(({ version }) => version),
    ...set.documents.map(({ id }) => splitVersion(id ?? "").version),
  ];
  return stated.find((version) => isVersion(version)) ?? newestRelease();
}
