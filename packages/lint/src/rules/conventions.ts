import { childOf, isObject, typesOf } from "@ucp/core";
import { peersOf, withBases } from "../lint/peers.js";
import { quote, type Rule } from "../lint/rule.js";
import { fieldName, isUnder, type SchemaNode } from "../lint/tree.js";
import { field, one, STRING } from "./example-builders.js";

/** Under these a schema tests or narrows a value that is defined elsewhere. */
const CONDITIONS = ["if", "then", "else", "not", "contains", "propertyNames", "dependentSchemas"];

function isDefining(node: SchemaNode): boolean {
  return !node.embedded && !isUnder(node, ...CONDITIONS);
}

/** Whether a `oneOf` relies on this schema to tell its branches apart. */
function isVariant({ path, referrers }: SchemaNode): boolean {
  return path[0] === "oneOf" || referrers.some((referrer) => referrer.path[0] === "oneOf");
}

export const closedObject: Rule = {
  code: "closed-object",
  severity: "warning",
  summary: "An object is closed to new fields.",
  explanation:
    "No extension can add to it, and a later release that does breaks older validators. The branches of a `oneOf` are left alone. Turn the rule off for a payload that is closed for security.",
  wrong: one({ properties: { note: STRING }, additionalProperties: false }),
  right: one({ properties: { note: STRING } }),
  *check({ nodes }) {
    for (const node of nodes) {
      for (const keyword of ["additionalProperties", "unevaluatedProperties"]) {
        const { schema, site } = node;
        if (schema[keyword] !== false || schema.patternProperties || !isDefining(node) || isVariant(node))
          continue;
        yield {
          at: childOf(site, keyword),
          message: "This object is closed, so neither an extension nor a later release can add a field.",
          remedy: `Remove "${keyword}". Strict validation still finds unknown fields.`,
        };
      }
    }
  },
};

export const closedEnum: Rule = {
  code: "closed-enum",
  severity: "warning",
  summary: "A vocabulary of strings is closed to new values.",
  explanation:
    "No extension can add a value, and a later release that does breaks older validators. A field named `status`, the tag of a `oneOf` branch, an `enum` that narrows another declaration and one whose `$comment` says why it is closed are left alone.",
  wrong: field("wrap", { type: "string", enum: ["paper", "box"] }),
  right: field("wrap", { type: "string", examples: ["paper", "box"] }),
  *check({ nodes }) {
    for (const node of nodes) {
      const { enum: values, $comment } = node.schema;
      if (!Array.isArray(values) || values.length < 2 || !values.every((value) => typeof value === "string"))
        continue;
      const isTag = fieldName(node) !== undefined && node.parent !== undefined && isVariant(node.parent);
      if ($comment || isTag || fieldName(node) === "status" || !isDefining(node) || isRefinement(node))
        continue;
      yield {
        at: childOf(node.site, "enum"),
        message: "This enum is closed, so neither an extension nor a later release can add a value.",
        remedy: 'List the values in "examples", or say in a "$comment" why there will never be more.',
      };
    }
  },
};

export const reservedMember: Rule = {
  code: "reserved-ucp-member",
  severity: "warning",
  summary: "A field named `ucp` is not the protocol's own.",
  explanation:
    "The name belongs to the protocol in every structured object. Declare it only at a payload's root or in a closed object, and only as a reference to the protocol's definition.",
  wrong: field("ucp", STRING),
  right: field("ucp", { $ref: "https://ucp.dev/schemas/ucp.json#/$defs/base" }),
  *check({ nodes }) {
    for (const node of nodes.filter((one) => fieldName(one) === "ucp" && isDefining(one))) {
      const { parent, site } = node;
      const isShared = [...peersOf(node)].some(({ schema }) => schema.$ref !== undefined);
      const isScalar = [...withBases(node)].some(
        ({ schema }) => schema.type && !String(typesOf(schema)).includes("object"),
      );
      if (!isShared || isScalar) {
        yield {
          at: site,
          message: 'The name "ucp" is reserved for the protocol.',
          remedy: "Rename this field.",
        };
      } else if (
        parent &&
        isUnder(parent, "properties", "items") &&
        parent.schema.additionalProperties !== false
      ) {
        const message = 'An open nested object must not declare "ucp", which may appear in it anyway.';
        yield { at: site, message, remedy: "Remove the declaration." };
      }
    }
  },
};

const REVERSE_DOMAIN_NAME = /^[a-z][a-z0-9-]*(\.[a-z0-9][a-z0-9_-]*)+$/;

export const signalKey: Rule = {
  code: "signal-key",
  severity: "warning",
  summary: "A key of `signals` is not a reverse-domain name.",
  explanation:
    "Every party writes into that one map, so each key must be under a domain that its author owns.",
  wrong: field("signals", { properties: { device_id: STRING } }),
  right: field("signals", { properties: { "com.example.device_id": STRING } }),
  *check({ tree }) {
    const maps = new Set(
      tree.nodes.filter((node) => fieldName(node) === "signals").flatMap((node) => [...withBases(node)]),
    );
    for (const { site, schema } of maps) {
      for (const name of isObject(schema.properties) ? Object.keys(schema.properties) : []) {
        if (REVERSE_DOMAIN_NAME.test(name)) continue;
        yield {
          at: childOf(site, "properties", name),
          message: `The signal ${quote(name)} is not a reverse-domain name.`,
          remedy: `Put it under your domain, as in ${quote(`com.example.${name}`)}.`,
        };
      }
    }
  },
};

export const missingDescription: Rule = {
  code: "missing-description",
  severity: "warning",
  summary: "A schema file or a field has no description.",
  explanation:
    "Descriptions become the comments on types and the rows of docs tables. A field may take its description from the schema that it refers to or refines, and a `const` needs none.",
  wrong: one({ description: "A gift.", properties: { note: STRING } }),
  right: one({
    description: "A gift.",
    properties: { note: { ...STRING, description: "Printed on the card." } },
  }),
  *check({ nodes }) {
    const isDescribed = ({ schema }: SchemaNode): boolean => Boolean(schema.description);
    for (const node of nodes.filter((one) => !isDescribed(one) && isDefining(one))) {
      const name = fieldName(node);
      const remedy = "Say what it means, for the readers of types and docs.";
      if (node.site.pointer === "")
        yield { at: node.site, message: "This schema has no description.", remedy };
      if (name === undefined || node.schema.const !== undefined) continue;
      if ([...withBases(node)].some(isDescribed) || [...peersOf(node)].some(isDescribed)) continue;
      yield { at: node.site, message: `The field ${quote(name)} has no description.`, remedy };
    }
  },
};

/** Whether a field narrows a declaration in a schema that its object builds on. */
function isRefinement(node: SchemaNode): boolean {
  const name = fieldName(node);
  const holder = node.parent?.path[0] === "allOf" ? node.parent.parent : node.parent;
  if (name === undefined || !holder) return false;
  return [...withBases(holder)].some(({ children }) =>
    children.some((child) => child !== node && fieldName(child) === name),
  );
}
