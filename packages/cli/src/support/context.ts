import type { Readable } from "node:stream";

export type ProgramName = "ucpc" | "ucp-schema";

export interface Output {
  write(text: string): unknown;
  readonly isTTY?: boolean;
}

/** What a command may touch besides files. Results go to `stdout`, and all else to `stderr`. */
export interface Context {
  readonly program: ProgramName;
  readonly stdin: Readable;
  readonly stdout: Output;
  readonly stderr: Output;
}

export const EXIT = { ok: 0, findings: 1, usage: 2, io: 3, closedPipe: 141 } as const;

/** Each file in `commands/` exports one of these as `run`. It may throw a `DiagnosticError`. */
export type RunCommand = (args: string[], context: Context) => Promise<number>;
