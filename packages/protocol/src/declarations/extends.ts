/** Each capability's parents, by its name. A root has none. */
export type Parents = ReadonlyMap<string, readonly unknown[]>;

/** These capabilities, and each extension with a parent that leads to one of them. */
export function descendantsOf(roots: Iterable<string>, parents: Parents): Set<string> {
  const found = new Set(roots);
  for (const parent of found) for (const [name, own] of parents) if (own.includes(parent)) found.add(name);
  return found;
}

/** The extensions that lead to no root, and so can never be active. A cycle is among them whole. */
export function orphansAmong(parents: Parents): string[] {
  const names = [...parents.keys()];
  const active = descendantsOf(
    names.filter((name) => parents.get(name)?.length === 0),
    parents,
  );
  return names.filter((name) => !active.has(name));
}
