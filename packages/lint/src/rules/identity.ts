import {
  absoluteUri,
  authorityFault,
  childOf,
  type Document,
  declaredName,
  displayPath,
  isObject,
  rootOf,
  splitVersion,
} from "@ucp/core";

import { whyNotADate } from "@ucp/protocol/versions/releases";
import { profileProblems } from "../lint/profiles.js";
import { quote, type Rule } from "../lint/rule.js";
import { one, STRING } from "./example-builders.js";

const ID = "https://example.com/schemas/gift.json";

export const missingId: Rule = {
  code: "W002",
  severity: "warning",
  summary: "A schema has no `$id`.",
  explanation:
    "Others need it to refer to the schema. Service documents, profiles and other data are not asked for one.",
  wrong: one(STRING),
  right: one({ $id: ID, ...STRING }),
  check: ({ documents }) =>
    documents
      .filter(({ kind, id }) => kind === "schema" && id === undefined)
      .map((document) => ({
        at: rootOf(document),
        message: 'This schema has no "$id".',
        remedy: "Add the URL at which it is published.",
      })),
};

export const duplicateId: Rule = {
  code: "duplicate-id",
  severity: "error",
  summary: "Two schemas of one set have the same `$id`.",
  explanation: "A reference to that address reaches only one of them.",
  wrong: { ...one({ $id: ID }), "wrap.json": { $id: ID } },
  right: { ...one({ $id: ID }), "wrap.json": { $id: "https://example.com/schemas/wrap.json" } },
  *check({ documents }) {
    const owners = new Map<string, Document>();
    for (const document of documents) {
      const id = document.id && absoluteUri(document.id, document.id);
      const owner = id && owners.get(id);
      if (id && !owner) owners.set(id, document);
      if (!owner) continue;
      const message = `${displayPath(owner.file)} has this "$id" too.`;
      yield { at: childOf(rootOf(document), "$id"), message, remedy: "Give each file its own." };
    }
  },
};

export const idPathMismatch: Rule = {
  code: "id-path-mismatch",
  severity: "warning",
  summary: "A `$id` disagrees with its file's path.",
  explanation:
    "Some tools follow a relative `$ref` by `$id` and others by path, so the two must lead to one file. A `$id` should end in its file's name, and map folders to URLs as most others of its host do.",
  wrong: one({ $id: "https://example.com/schemas/present.json" }),
  right: one({ $id: ID }),
  adopts: ["id-path-mismatch"],
  *check({ documents }) {
    const mappings = documents.flatMap((document) => mappingOf(document) ?? []);
    const votes = new Map<string, number>();
    for (const { key } of mappings) votes.set(key, (votes.get(key) ?? 0) + 1);
    const votesFor = ({ key }: Mapping): number => votes.get(key) ?? 0;
    const ranked = mappings.filter(({ endsInName }) => endsInName).sort((a, b) => votesFor(a) - votesFor(b));
    const usualByOrigin = new Map(ranked.map((mapping) => [mapping.origin, mapping]));
    for (const mapping of mappings) {
      const { document, origin, endsInName, url } = mapping;
      const usual = usualByOrigin.get(origin);
      const applies = usual && votesFor(usual) > votesFor(mapping) && document.path.startsWith(usual.folder);
      const expected = applies ? usual.base + document.path.slice(usual.folder.length) : undefined;
      if (expected === undefined ? endsInName : expected === url) continue;
      yield {
        at: childOf(rootOf(document), "$id"),
        message: `The "$id" does not mirror this file's path, ${document.path}.`,
        remedy: `${expected ? `Write ${expected}` : "End it in the file's name"}, or move the file.`,
      };
    }
  },
};

interface Mapping {
  document: Document;
  url: string;
  origin: string;
  /** The URL that `folder` stands for, once what the `$id` and the path share is taken off both. */
  base: string;
  folder: string;
  key: string;
  endsInName: boolean;
}

function mappingOf(document: Document): Mapping | undefined {
  const { id = "", path } = document;
  if (!/^https?:/.test(id) || !URL.canParse(id)) return undefined;
  const { origin, pathname } = new URL(splitVersion(id).unversioned);
  const [steps, folders] = [pathname.split("/"), new URL(path, "file:/").pathname.slice(1).split("/")];
  const stem = (name = ""): string => name.replace(/\.(json|ya?ml)$/i, "");
  const endsInName = stem(steps.pop()) === stem(folders.pop());
  while (folders.length > 0 && steps.at(-1) === folders.at(-1))
    for (const list of [steps, folders]) list.pop();
  const [base, folder] = [`${origin}${steps.join("/")}/`, folders.map((name) => `${name}/`).join("")];
  return {
    document,
    url: origin + pathname,
    origin,
    base,
    folder,
    endsInName,
    key: `${base} ${folder} ${endsInName}`,
  };
}

export const authorityMismatch: Rule = {
  code: "authority-mismatch",
  severity: "error",
  summary: "A schema is served from a host that has no authority over its name.",
  explanation:
    "The reversed host must be the name or a prefix of it, or platforms refuse the capability. The rule checks a named schema's `$id`, and each `schema` URL in a profile. Up to release 2026-04-08 the protocol binds only capabilities, not services or payment handlers.",
  wrong: one({ $id: ID, name: "dev.ucp.shopping.gift" }),
  right: one({ $id: ID, name: "com.example.shopping.gift" }),
  async *check(analysis) {
    for (const document of analysis.documents) {
      const [name, url = ""] = [declaredName(document), document.id];
      const fault = name && /^https?:/i.test(url) && authorityFault(name, url);
      if (!fault) continue;
      const remedy = "Name it under a domain that you own, and serve its schema from there over https.";
      yield {
        at: childOf(rootOf(document), "name"),
        message: `${quote(name)} cannot have its schema at ${url}: ${fault}.`,
        remedy,
      };
    }
    yield* (await profileProblems(analysis)).filter(
      ({ code, severity }) => code === "authority-binding" && severity === "error",
    );
  },
};

export const invalidVersion: Rule = {
  code: "invalid-version",
  severity: "error",
  summary: "A version is not a real date.",
  explanation:
    "The rule checks the `version` of a named schema, a date in a `$id`, and the versions in a profile. A `{{ placeholder }}` that a build fills in is left alone.",
  wrong: one({ $id: ID, name: "com.example.gift", version: "2026-02-30" }),
  right: one({ $id: ID, name: "com.example.gift", version: "2026-02-28" }),
  async *check(analysis) {
    yield* (await profileProblems(analysis)).filter(({ code }) => code === "invalid-version");
    for (const document of analysis.documents) {
      const { value, id = "", kind } = document;
      if (!isObject(value)) continue;
      const root = rootOf(document);
      const isDated =
        declaredName(document) || (kind === "schema" && /^\d{4}-\d+-\d+$/.test(String(value.version)));
      const versions = [
        { at: childOf(root, "version"), version: isDated ? value.version : undefined },
        { at: childOf(root, "$id"), version: /\/(\d{4}-\d{2}-\d{2})\//.exec(id)?.[1] },
      ];
      for (const { at, version } of versions) {
        const message =
          version === undefined || /^\{\{.*\}\}$/.test(String(version)) ? undefined : whyNotADate(version);
        if (message) yield { at, message, remedy: "Write the day of the release, such as 2026-04-08." };
      }
    }
  },
};
