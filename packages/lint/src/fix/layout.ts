import { jsoncParser, yamlParser } from "@ucp/core/internal/load/libraries";
import { withLineFeeds } from "@ucp/core/internal/load/lines";
import { isYamlFile } from "@ucp/core/internal/load/locate";

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Where a value stands in a text, with its members or items. */
export interface Layout extends Span {
  readonly members: readonly Member[];
}

/** The span runs from the key to the end of the value. An item has no key. */
export interface Member extends Span {
  readonly name: string;
  readonly key: Span | undefined;
  readonly value: Layout;
}

export function layoutOf(file: string, text: string): Layout {
  return isYamlFile(file) ? yamlLayout(text) : jsonLayout(jsoncParser().parseTree(text));
}

function member(name: string, key: Span | undefined, value: Layout): Member {
  return { name, key, value, start: (key ?? value).start, end: value.end };
}

type JsonNode = ReturnType<ReturnType<typeof jsoncParser>["parseTree"]>;

function jsonLayout(node: JsonNode): Layout {
  const { offset = 0, length = 0, children = [] } = node ?? {};
  const members = children.map((child, index) => {
    const [key, value] = child.children ?? [];
    return child.type === "property"
      ? member(key?.value, jsonLayout(key), jsonLayout(value))
      : member(String(index), undefined, jsonLayout(child));
  });
  return { start: offset, end: offset + length, members };
}

function yamlLayout(text: string): Layout {
  const { parseDocument, isMap, isSeq, isNode } = yamlParser();
  const layout = (node: unknown): Layout => {
    const [start = 0, end = 0] = (isNode(node) && node.range) || [];
    const members = isMap(node)
      ? node.items.map(({ key, value }) => member(String(key), layout(key), layout(value)))
      : isSeq(node)
        ? node.items.map((item, index) => member(String(index), undefined, layout(item)))
        : [];
    // A block takes in the line end after it.
    return { start, end: start + text.slice(start, end).trimEnd().length, members };
  };
  return layout(parseDocument(withLineFeeds(text)).contents);
}
