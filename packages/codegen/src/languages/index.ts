import { DiagnosticError, didYouMean, errorDiagnostic, type Model, type OutputFile } from "@ucp/core";
import { defaultTargetLanguages, InputData, quicktypeMultiFile, type TargetLanguage } from "quicktype-core";
import { GoTarget } from "./go.js";
import { ModelInput } from "./input.js";
import { JavaTarget } from "./java.js";
import { PythonTarget } from "./python.js";

export interface LanguageOutput {
  /** Under a folder named as the language was. */
  files: OutputFile[];
  /** False for a target that quicktype prints by itself, without this package's repairs. */
  tested: boolean;
}

/** Prints a class for each object in the model. Throws a `DiagnosticError` if the language is unknown. */
export async function emitLanguage(model: Model, lang: string): Promise<LanguageOutput> {
  const isWanted = ({ names }: TargetLanguage): boolean => names.includes(lang.toLowerCase());
  const repaired = [new PythonTarget(), new GoTarget(), new JavaTarget()].find(isWanted);
  const target = repaired ?? defaultTargetLanguages.find(isWanted) ?? refuse(lang);
  const inputData = new InputData();
  const isJava = repaired instanceof JavaTarget;
  const reserved = isJava
    ? repaired.reservedAmong([...model.definitions.keys()])
    : repaired?.reservedTypeNames;
  inputData.addInput(new ModelInput(model, reserved ?? []));
  const rendered = await quicktypeMultiFile({
    lang: target,
    inputData,
    outputFilename: `models.${target.extension}`,
    // Both would replace our classes with ones that quicktype guesses and names.
    combineClasses: false,
    inferMaps: false,
  });
  const files = [...rendered].map(([name, { lines }]) => ({
    path: `${lang}/${repaired?.folder ?? ""}${name}`,
    text: `${(isJava ? lines.map(repaired.repair) : lines).join("\n").trim()}\n`,
  }));
  return { files, tested: repaired !== undefined };
}

function refuse(lang: string): never {
  const known = defaultTargetLanguages.flatMap(({ names }) => names);
  const all = defaultTargetLanguages.map(({ name }) => name).sort();
  const remedy = `${didYouMean(lang, known)}python, go and java are tested. All languages: ${all.join(", ")}.`;
  throw new DiagnosticError(errorDiagnostic("unknown-language", `There is no language "${lang}".`, remedy));
}
