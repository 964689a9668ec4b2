import {
  type Diagnostic,
  DiagnosticError,
  getMember,
  hasErrors,
  type Model,
  type OutputFile,
  placeAtOffset,
} from "@ucp/core";
import type { Service } from "@ucp/core/services";
import { Catalog } from "../catalog.js";
import { versionOf } from "../find-document.js";
import { failUnknown, type Page } from "../page.js";
import { EXTENSION_MACROS } from "./extension-macros.js";
import { Links } from "./links.js";
import type { MacroContext } from "./macro.js";
import { parseCall, type Tag, tagsOf, VERSION_VARIABLE } from "./parse-calls.js";
import { SCHEMA_MACROS } from "./schema-macros.js";
import { SERVICE_MACROS } from "./service-macros.js";

export interface RenderOptions {
  /** What `method_fields` and `header_fields` look in. */
  services?: readonly Service[] | undefined;
  /** The value of `ucp_version`. The default is the release that the schemas belong to, or else "draft". */
  ucpVersion?: string | undefined;
  /** Ends each page that has tables with a style that keeps their names whole, for themes that break code anywhere. */
  keepNamesWhole?: boolean | undefined;
}

export interface Rendered {
  /** Each page, and one more if links need it. Empty if a diagnostic is an error. */
  readonly files: OutputFile[];
  readonly diagnostics: Diagnostic[];
  /** How many macro calls were expanded. */
  readonly calls: number;
}

const WHOLE_NAMES = "<style>td:first-child > code { white-space: nowrap; }</style>";
const MACROS = { ...SCHEMA_MACROS, ...EXTENSION_MACROS, ...SERVICE_MACROS };

/** Expands the macros in a set of pages, which link to one another's tables. All other text is kept. */
export function renderPages(pages: readonly Page[], model: Model, options: RenderOptions = {}): Rendered {
  if (hasErrors(model.diagnostics)) return { files: [], diagnostics: [...model.diagnostics], calls: 0 };
  const { services = [], ucpVersion = versionOf(model.set) ?? "draft" } = options;
  const catalog = new Catalog(model);
  const links = new Links();
  const printed = new Map<string, string>();
  const mistakes: Diagnostic[] = [];
  const drafts = pages.map((page) => {
    const show: MacroContext["show"] = (type) => links.show(type, page.path);
    const context = { catalog, services, linker: links.linker, printed, show };
    const expansions = tagsOf(page.text, (name) => Object.hasOwn(MACROS, name)).flatMap((tag) => {
      try {
        return [{ tag, markdown: expand(tag, context, ucpVersion) }];
      } catch (thrown) {
        if (!(thrown instanceof DiagnosticError)) throw thrown;
        mistakes.push(
          ...thrown.diagnostics.map((one) => ({ ...one, place: placeAtOffset(page, tag.start) })),
        );
        return [];
      }
    });
    return { page, expansions };
  });
  const callers = drafts.flatMap(({ page, expansions }) =>
    expansions.some(({ tag }) => tag.kind === "call") ? page.path : [],
  );
  const rest = links.pageOfTheRest(freePath(pages, sharedFolder(callers)), catalog);
  const diagnostics = [...model.diagnostics, ...mistakes];
  if (hasErrors(diagnostics)) return { files: [], diagnostics, calls: 0 };

  let calls = 0;
  const files = drafts.map(({ page: { path, text }, expansions }) => {
    let result = "";
    let end = 0;
    for (const { tag, markdown } of expansions) {
      if (tag.kind === "call") calls++;
      result += text.slice(end, tag.start);
      result += tag.kind === "call" ? asBlock(links.resolve(markdown, path), text, tag) : markdown;
      end = tag.end;
    }
    return { path, text: result + text.slice(end) };
  });
  const styled = new Set(options.keepNamesWhole ? [...callers, rest?.path] : []);
  const all = (rest ? [...files, rest] : files).map((file) =>
    styled.has(file.path) ? withStyle(file) : file,
  );
  return { files: all, diagnostics, calls };
}

function withStyle({ path, text }: OutputFile): OutputFile {
  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  return { path, text: text + lineEnd.repeat(text.endsWith("\n") ? 1 : 2) + WHOLE_NAMES + lineEnd };
}

function expand(tag: Tag, context: MacroContext, ucpVersion: string): string {
  if (tag.kind === "raw") return tag.content;
  if (tag.kind === "variable") {
    return tag.name === VERSION_VARIABLE ? ucpVersion : failUnknown("variable", tag.name, [VERSION_VARIABLE]);
  }
  const call = parseCall(tag.source);
  return (getMember(MACROS, call.name) ?? failUnknown("macro", call.name, Object.keys(MACROS)))(
    call,
    context,
  );
}

/** Fits tables into the page: its line ends, the call's indentation, and a blank line on each side. */
function asBlock(markdown: string, text: string, { start, end }: Tag): string {
  const lineStart = text.lastIndexOf("\n", start) + 1;
  const before = text.slice(lineStart, start);
  const indent = (/^[ \t>]*(?:(?:[-*+]|\d+[.)]) +)?/.exec(before)?.[0] ?? "").replace(/[^\t>]/g, " ");
  const previousLine = text.slice(text.lastIndexOf("\n", lineStart - 2) + 1, lineStart);
  const isBlank = (line = ""): boolean => /^[\s>]*$/.test(line);
  const [restOfLine, nextLine] = text.slice(end, end + 1000).split("\n", 2);
  const opening = !isBlank(before.slice(indent.length))
    ? "\n\n"
    : isBlank(previousLine) || !isBlank(before)
      ? ""
      : "\n";
  const closing = !isBlank(restOfLine) ? "\n\n" : isBlank(nextLine) ? "" : "\n";
  return (opening + markdown + closing).replaceAll("\n", (text.includes("\r\n") ? "\r\n" : "\n") + indent);
}

/** The deepest folder that holds all these pages. A site may be built from that folder alone. */
function sharedFolder(paths: readonly string[]): string {
  let folder = paths[0]?.replace(/[^/]*$/, "") ?? "";
  while (!paths.every((path) => path.startsWith(folder))) folder = folder.replace(/[^/]*\/$/, "");
  return folder;
}

function freePath(pages: readonly Page[], folder: string): string {
  let stem = `${folder}other-types`;
  while (pages.some(({ path }) => path.toLowerCase() === `${stem.toLowerCase()}.md`)) stem += "_";
  return `${stem}.md`;
}
