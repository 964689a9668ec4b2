import { Command, InvalidArgumentError } from "commander";
import type { Context } from "./context.js";

/** An argument parser that writes to the context and throws where commander would exit. */
export function createCommand(name: string, context: Context): Command {
  return new Command(`${context.program} ${name}`).exitOverride().configureOutput({
    writeOut: (text) => context.stdout.write(text),
    writeErr: (text) => context.stderr.write(text),
  });
}

/** Gathers the values of an option that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 65536) return Number(text);
  throw new InvalidArgumentError("Write a number from 0 to 65535.");
}
