import { execFileSync } from "node:child_process";
import { delimiter } from "node:path";
import type { Json, Model } from "@ucp/core";
import { inFolder } from "../types/tsc.test-util.js";
import { emitLanguage } from "./index.js";

/** Where Debian's libjackson2-databind-java puts its jars, unless JACKSON_CLASSPATH says otherwise. */
const JACKSON =
  process.env.JACKSON_CLASSPATH ??
  ["core", "databind", "annotations"].map((jar) => `/usr/share/java/jackson-${jar}.jar`).join(delimiter);

interface Toolchain {
  /** A program that reads "Type<tab>JSON" lines, and prints what the model writes back or {"refused": reason}. */
  driver(types: string[]): Record<string, string>;
  commands(paths: string[]): string[][];
}

const TOOLCHAINS: Record<string, Toolchain> = {
  python: {
    driver: () => ({
      "python/main.py": `import json, sys, models
for model in vars(models).values():
    if isinstance(model, type) and issubclass(model, models._Model):
        models._members(model)  # Resolves its type hints.
for line in sys.stdin:
    name, text = line.split("\\t")
    try:
        print(json.dumps(getattr(models, name).from_dict(json.loads(text)).to_dict()))
    except ValueError as error:
        print(json.dumps({"refused": str(error)}))`,
    }),
    commands: () => [["python3", "-X", "utf8", "-W", "error", "python/main.py"]],
  },
  go: {
    driver: (types) => ({
      "go.mod": "module example.com/models\n\ngo 1.18\n",
      "main.go": `package main
import ("bufio"; "encoding/json"; "os"; "strings"; ucp "example.com/models/go")
func main() {
  makers := map[string]func() any{${types.map((type) => `"${type}": func() any { return new(ucp.${type}) }`)}}
  lines, out := bufio.NewScanner(os.Stdin), json.NewEncoder(os.Stdout)
  lines.Buffer(nil, 1<<24)
  for lines.Scan() {
    name, text, _ := strings.Cut(lines.Text(), "\\t")
    value := makers[name]()
    if err := json.Unmarshal([]byte(text), value); err != nil { value = map[string]string{"refused": err.Error()} }
    if err := out.Encode(value); err != nil { panic(err) }
  }
}`,
    }),
    commands: () => [
      ["sh", "-c", "! gofmt -d go | grep . >&2"],
      ["go", "run", "."],
    ],
  },
  java: {
    driver: () => ({
      "Main.java": `import com.fasterxml.jackson.databind.*;
public class Main {
  public static void main(String[] args) throws Exception {
    var mapper = new ObjectMapper();
    var lines = new java.io.BufferedReader(new java.io.InputStreamReader(System.in, "UTF-8"));
    for (String line; (line = lines.readLine()) != null; ) {
      String[] parts = line.split("\\t");
      Object value;
      try { value = mapper.readValue(parts[1], Class.forName("ucp.models." + parts[0])); }
      catch (java.io.IOException error) { value = java.util.Map.of("refused", error.getMessage()); }
      System.out.write(mapper.writeValueAsBytes(value));
      System.out.println();
    }
  }
}`,
    }),
    commands: (paths) => [
      ["javac", "-encoding", "ascii", "-cp", JACKSON, "-d", "classes", ...paths],
      ["java", "-cp", `classes${delimiter}${JACKSON}`, "Main"],
    ],
  },
};

export const TESTED_LANGUAGES = Object.keys(TOOLCHAINS);

/** Compiles a model's classes with the language's own toolchain, and reads and writes each payload with them. */
export async function roundTrip(
  model: Model,
  lang: string,
  cases: { type: string; payload: Json }[],
): Promise<Json[]> {
  const { driver, commands } = TOOLCHAINS[lang] as Toolchain;
  const { files } = await emitLanguage(model, lang);
  const sources = {
    ...Object.fromEntries(files.map(({ path, text }) => [path, text])),
    ...driver([...new Set(cases.map(({ type }) => type))]),
  };
  const lines = cases.map(({ type, payload }) => `${type}\t${JSON.stringify(payload)}\n`).join("");
  const env = { ...process.env, GOPROXY: "off", CGO_ENABLED: "0" };
  const outputs = inFolder(sources, (cwd) =>
    commands(Object.keys(sources)).map(([program = "", ...args], index, all) => {
      const input = index === all.length - 1 ? lines : "";
      return execFileSync(program, args, {
        cwd,
        env,
        input,
        encoding: "utf8",
        stdio: "pipe",
        maxBuffer: 2 ** 30,
      });
    }),
  );
  return (outputs.at(-1) ?? "")
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}
