import { Node } from "./node.js";

/** What is read from an extension's schema. A generated extension has this shape too. */
export interface ExtensionRequirements {
  readonly name: string;
  /** Without it, the requirements hold for every version of the extension. */
  readonly version?: string | undefined;
  readonly requires?: object | undefined;
}

/** A range on an inactive capability binds nothing, since an extension needs only one of its parents. */
export function meetsRequirements(
  extension: ExtensionRequirements,
  protocol: string,
  activeVersion: (capability: string) => string | undefined,
): boolean {
  const requires = new Node(extension.requires);
  const ranges = requires.at("capabilities").members();
  return (
    admits(requires.at("protocol"), protocol) &&
    ranges.every((range) => admits(range, activeVersion(String(range.key))))
  );
}

function admits(range: Node, version: string | undefined): boolean {
  if (version === undefined) return true;
  return version >= (range.at("min").text ?? version) && version <= (range.at("max").text ?? version);
}
