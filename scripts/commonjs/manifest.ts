/** The folder that mirrors a package's build as CommonJS. */
export const MIRROR = "cjs";

interface Built {
  types: string;
  default: string;
}

export type Target = string | (Built & { "ucp-source"?: string; require?: unknown });

export interface BuiltManifest {
  name: string;
  files: string[];
  exports: Record<string, Target>;
  imports?: Record<string, Target>;
}

const mirrored = (path: string): string => path.replace("./", `./${MIRROR}/`);

function withRequire(target: Target): Target {
  if (typeof target === "string") return target;
  const { require: _, types, default: module, ...first } = target;
  // Node's own require() takes `module-sync`, so a process never holds both builds. Jest takes the default.
  const require = { types: mirrored(types), "module-sync": module, default: mirrored(module) };
  return { ...first, require, types, default: module };
}

/** The manifest with what `require` and node10 resolution need, all worked out from its `exports`. */
export function withCommonJs<Manifest extends BuiltManifest>(manifest: Manifest): Manifest {
  const entries = Object.entries(manifest.exports);
  const root = manifest.exports["."];
  const subpaths = entries.flatMap(([subpath, target]) =>
    subpath === "."
      ? []
      : [[subpath.slice(2), [typeof target === "string" ? target : mirrored(target.types)]]],
  );
  return {
    ...manifest,
    files: [...new Set([...manifest.files, MIRROR])],
    exports: Object.fromEntries(entries.map(([subpath, target]) => [subpath, withRequire(target)])),
    ...(typeof root === "object" && { main: mirrored(root.default), types: mirrored(root.types) }),
    // TypeScript also maps `types` and full paths through these, so they must map to themselves.
    typesVersions: { "*": { [`${MIRROR}/*`]: [`./${MIRROR}/*`], ...Object.fromEntries(subpaths) } },
  };
}

/** The module that a package's own name or one of its `#` imports stands for, from the package's folder. */
export function ownModule({ name, exports, imports }: BuiltManifest, specifier: string): string | undefined {
  const wanted = `${specifier}/`.startsWith(`${name}/`) ? specifier.replace(name, ".") : specifier;
  const byPrecedence = Object.entries({ ...exports, ...imports }).sort(
    ([left], [right]) => prefixLength(right) - prefixLength(left) || right.length - left.length,
  );
  for (const [key, target] of byPrecedence) {
    const [before = "", after] = key.split("*");
    const matches =
      after === undefined ? wanted === key : wanted.startsWith(before) && wanted.endsWith(after);
    if (!matches || typeof target === "string") continue;
    return target.default.replace("*", wanted.slice(before.length, wanted.length - (after?.length ?? 0)));
  }
  return undefined;
}

function prefixLength(key: string): number {
  return key.includes("*") ? key.indexOf("*") : key.length + 1;
}
