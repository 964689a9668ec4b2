import { relative, resolve, sep } from "node:path";
import { type Diagnostic, DiagnosticError, didYouMean, errorDiagnostic, type Place } from "@ucp/core";
import { type Level, quote, type RuleDocs } from "./rule.js";

export interface RuleSetting {
  rule: string;
  level: Level;
  /** Globs. One that names a folder covers all in it. Without them the setting applies everywhere. */
  paths?: readonly string[];
  reason: string;
}

export interface SettingOptions {
  /** Changes to the levels of rules. Of those that apply to a file, the last one counts. */
  rules?: readonly RuleSetting[] | undefined;
  /** The folder that `paths` start from. The default is the working folder. */
  folder?: string | undefined;
  /** Where a setting is written, for the diagnostic that refuses it. */
  placeOfSetting?: ((index: number) => Place | undefined) | undefined;
  compatible?: boolean | undefined;
}

/** The level of each rule in each file. */
export class Levels {
  readonly #settings: { rule: string; level: Level; globs: RegExp[] | undefined }[];
  readonly #folder: string;
  readonly #compatible: boolean;

  constructor(
    known: readonly RuleDocs[],
    { rules = [], folder = ".", compatible = false, placeOfSetting }: SettingOptions,
  ) {
    const codes = known.map(({ code }) => code);
    const faults = rules.flatMap(
      (setting, index) => faultIn(setting, codes, () => placeOfSetting?.(index)) ?? [],
    );
    if (faults.length > 0) throw new DiagnosticError(faults);
    this.#settings = rules.map(({ rule, level, paths }) => ({
      rule,
      level,
      globs: paths?.map(globToRegExp),
    }));
    this.#folder = resolve(folder);
    this.#compatible = compatible;
  }

  levelOf(rule: RuleDocs, file: string): Level {
    const covers = (glob: RegExp): boolean => glob.test(relative(this.#folder, file).replaceAll(sep, "/"));
    const setting = this.#settings.findLast(
      ({ rule: code, globs }) => code === rule.code && (globs?.some(covers) ?? true),
    );
    return setting?.level ?? this.#defaultOf(rule);
  }

  /** The rules that ucp-schema has are those with its numbered codes. */
  #defaultOf({ code, severity }: RuleDocs): Level {
    return this.#compatible && !/^[EW]\d{3}$/.test(code) ? "off" : severity;
  }
}

function faultIn(
  { rule, reason }: RuleSetting,
  codes: readonly string[],
  place: () => Place | undefined,
): Diagnostic | undefined {
  if (!codes.includes(rule)) {
    const remedy = `${didYouMean(rule, codes)}"ucpc lint --rules" lists them.`;
    return errorDiagnostic("unknown-rule", `No lint rule is named ${quote(rule)}.`, remedy, place());
  }
  if (reason.trim() !== "") return undefined;
  return errorDiagnostic(
    "missing-reason",
    `The setting of ${quote(rule)} has no reason.`,
    'Say why in "reason".',
    place(),
  );
}

const WILDCARDS: Readonly<Record<string, string>> = {
  "**/": "(?:.*/)?",
  "**": ".*",
  "*": "[^/]*",
  "?": "[^/]",
};

function globToRegExp(glob: string): RegExp {
  const translate = (text: string): string =>
    text.replace(/\*\*\/?|\{([^{}]*)\}|[^\w/]/g, (token, choices?: string) => {
      if (choices !== undefined) return `(?:${choices.split(",").map(translate).join("|")})`;
      return WILDCARDS[token] ?? `\\${token}`;
    });
  return new RegExp(`^${translate(glob.replace(/^\.(\/|$)|\/$/g, "") || "**")}(?:/|$)`);
}
