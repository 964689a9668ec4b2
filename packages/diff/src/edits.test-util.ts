import { forEachSubschema, isSchemaObject } from "@ucp/core";

/** Every schema node of some documents, with the document that holds it and the keyword above it. */
function nodesOf(files) {
  const nodes = [];
  const visit = (node, root, under) => {
    if (!isSchemaObject(node)) return;
    nodes.push({ node, root, under });
    forEachSubschema(node, (child, [keyword]) => visit(child, root, keyword));
    for (const child of Object.values(node.$defs ?? {})) visit(child, root, "$defs");
  };
  for (const root of Object.values(files)) visit(root, root, "");
  return nodes;
}

const pick = (list, n) => list[n % list.length];
const namesOf = (node) => Object.keys(node.properties ?? {});
const set = (values) => (node, n) => Object.assign(node, pick(values, n));
const typed =
  (type) =>
  ({ node }) =>
    node.type === type;
const has =
  (keyword) =>
  ({ node }) =>
    node[keyword] !== undefined;
const hasFields = ({ node }) => namesOf(node).length > 0;
const isField = ({ under }) => under === "properties";
const drop = (keyword) => [has(keyword), (node) => delete node[keyword]];
const VISIBILITIES = ["omit", "optional", "required"];

/** Edits that may change verdicts, each as the nodes that it fits and the change that it makes in place. */
export const EDITS = {
  require: [
    hasFields,
    (node, n) =>
      Object.assign(node, { required: [...new Set([...(node.required ?? []), pick(namesOf(node), n)])] }),
  ],
  unrequire: [
    ({ node }) => node.required?.length > 0,
    (node, n) => node.required.splice(n % node.required.length, 1),
  ],
  removeField: [hasFields, (node, n) => delete node.properties[pick(namesOf(node), n)]],
  retype: [
    has("type"),
    set(["string", "integer", "number", "boolean", ["string", "null"]].map((type) => ({ type }))),
  ],
  limitString: [
    typed("string"),
    set([
      { minLength: 2 },
      { maxLength: 3 },
      { pattern: "^[a-z]+$" },
      { format: "uri" },
      { enum: ["text"] },
      { not: { const: "" } },
    ]),
  ],
  limitNumber: [
    typed("integer"),
    set([{ minimum: 2 }, { minimum: -5 }, { maximum: 100 }, { multipleOf: 2 }]),
  ],
  limitArray: [
    typed("array"),
    set([{ minItems: 1 }, { maxItems: 0 }, { uniqueItems: true }, { contains: { required: ["x"] } }]),
  ],
  limitObject: [
    typed("object"),
    set([
      { additionalProperties: false },
      { minProperties: 1 },
      { maxProperties: 1 },
      { additionalProperties: { type: "string" } },
    ]),
  ],
  condition: [
    hasFields,
    (node, n) =>
      Object.assign(node, { dependentRequired: { [pick(namesOf(node), n)]: [pick(namesOf(node), n + 1)] } }),
  ],
  addValue: [has("enum"), (node) => node.enum.push("text")],
  removeValue: [({ node }) => node.enum?.length > 1, (node, n) => node.enum.splice(n % node.enum.length, 1)],
  changeConst: [has("const"), set([{ const: "text" }])],
  removeBranch: [
    has("oneOf"),
    (node, n) => node.oneOf.length > 1 && node.oneOf.splice(n % node.oneOf.length, 1),
  ],
  addBranch: [has("oneOf"), (node, n) => node.oneOf.push(pick([{ type: "null" }, { type: "object" }], n))],
  annotate: [
    isField,
    set(
      VISIBILITIES.flatMap((word) => [
        { ucp_request: word },
        { ucp_request: { update: word } },
        { ucp_response: word },
      ]),
    ),
  ],
  ...Object.fromEntries(
    ["ucp_request", "format", "pattern", "minimum", "enum", "then", "contains", "items", "propertyNames"].map(
      (keyword) => [`drop ${keyword}`, drop(keyword)],
    ),
  ),
};

/** Takes a node's keywords out of it, and leaves the annotations, which belong to the field. */
function takeBody(node) {
  const body = Object.entries(node).filter(([keyword]) => !keyword.startsWith("ucp_"));
  for (const [keyword] of body) delete node[keyword];
  return Object.fromEntries(body);
}

function replace(node, keyword, make) {
  const value = node[keyword];
  delete node[keyword];
  node.allOf = [...(node.allOf ?? []), make(value)];
}

/** Rewrites that keep every verdict. */
export const REWRITES = {
  wrap: [
    isField,
    (node, n) => Object.assign(node, { [pick(["allOf", "anyOf", "oneOf"], n)]: [takeBody(node)] }),
  ],
  extract: [
    isField,
    (node, _, root) => {
      const name = `extracted_${Object.keys(root.$defs ?? {}).length}`;
      root.$defs = { ...root.$defs, [name]: takeBody(node) };
      node.$ref = `#/$defs/${name}`;
    },
  ],
  reorderFields: [
    hasFields,
    (node) =>
      Object.assign(node, { properties: Object.fromEntries(Object.entries(node.properties).reverse()) }),
  ],
  ...Object.fromEntries(
    ["required", "enum", "oneOf"].map((keyword) => [
      `reorder ${keyword}`,
      [has(keyword), (node) => node[keyword].reverse()],
    ]),
  ),
  constAsEnum: [has("const"), (node) => replace(node, "const", (value) => ({ enum: [value] }))],
  enumAsUnion: [
    has("enum"),
    (node) => replace(node, "enum", (values) => ({ anyOf: values.map((value) => ({ const: value })) })),
  ],
  splitType: [has("type"), (node) => replace(node, "type", (type) => ({ type: [type].flat() }))],
  exclusiveBound: [
    ({ node }) => node.type === "integer" && Math.abs(node.minimum) < 1000,
    (node) => replace(node, "minimum", (least) => ({ exclusiveMinimum: least - 1 })),
  ],
  stateOpenness: [
    ({ node }) => node.type === "object" && node.additionalProperties === undefined,
    set([{ additionalProperties: {} }]),
  ],
  negateCondition: [
    has("if"),
    (node) => Object.assign(node, { if: { not: node.if }, then: node.else ?? true, else: node.then ?? true }),
  ],
};

/** A copy of the files after some steps, each an entry of `table` and two numbers that say where and how. */
export function edited(files, table, steps) {
  const copy = structuredClone(files);
  for (const [name, where, how] of steps) {
    const [fits, change] = table[name];
    const target = pick(nodesOf(copy).filter(fits), where);
    if (target) change(target.node, how, target.root);
  }
  return copy;
}
