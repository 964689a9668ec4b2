import type { Model } from "@ucp/core";

export type DiagramFormat = "text" | "mermaid";

/** Each capability with the extensions that build on it. The text form needs no plug-in to show. */
export function capabilityDiagram(model: Model, format: DiagramFormat = "text"): string | undefined {
  const children = new Map(model.capabilities.map(({ name }): [string, string[]] => [name, []]));
  for (const { name, parents } of model.extensions) {
    for (const parent of parents) children.set(parent, [...(children.get(parent) ?? []), name]);
  }
  if (children.size === 0) return undefined;
  const lines = format === "mermaid" ? flowchartOf(children) : treeOf(children);
  return [`\`\`\`${format}`, ...lines, "```"].join("\n");
}

type Children = ReadonlyMap<string, readonly string[]>;

function treeOf(children: Children): string[] {
  return [...children].flatMap(([parent, extensions]) => [
    label(parent),
    ...extensions.map((name, index) => `${index === extensions.length - 1 ? "└" : "├"}── ${label(name)}`),
  ]);
}

function flowchartOf(children: Children): string[] {
  const ids = new Map([...new Set([...children].flat(2))].map((name, index) => [name, `n${index}`]));
  return [
    "flowchart LR",
    ...[...ids].map(([name, id]) => `  ${id}["${label(name)}"]`),
    ...[...children].flatMap(([parent, names]) =>
      names.map((name) => `  ${ids.get(parent)} --> ${ids.get(name)}`),
    ),
  ];
}

/** A fence has no escapes, so a character that no capability name should hold is replaced. */
function label(name: string): string {
  return name.replace(/[^\p{L}\p{N}._-]/gu, "_");
}
