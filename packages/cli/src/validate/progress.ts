import type { Context, Output } from "../support/context.js";
import type { Input } from "./inputs.js";

const BAR_WIDTH = 24;
const REDRAW_MS = 100;
const ERASE_LINE = "\r\u001b[K";

/** A progress bar for JSON Lines, drawn only on a terminal. */
export class Progress {
  /** The context to report through. It erases the bar before anything else is written. */
  readonly context: Context;
  readonly #terminal: Output | undefined;
  #drawnAt = -Infinity;
  #isShown = false;

  constructor(context: Context) {
    this.#terminal = context.stderr.isTTY ? context.stderr : undefined;
    const erasing = (output: Output): Output => {
      if (!output.isTTY) return output;
      return {
        write: (text) => {
          this.erase();
          return output.write(text);
        },
      };
    };
    this.context = this.#terminal
      ? Object.assign(Object.create(context), {
          stdout: erasing(context.stdout),
          stderr: erasing(context.stderr),
        })
      : context;
  }

  draw({ bytesRead, size }: Input, lines: number, failed: number): void {
    if (!this.#terminal || performance.now() - this.#drawnAt < REDRAW_MS) return;
    const share = size ? Math.min(1, bytesRead / size) : undefined;
    const bar = "#".repeat(Math.round((share ?? 0) * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
    const done =
      share === undefined ? `${Math.round(bytesRead / 1e6)} MB` : `[${bar}] ${Math.floor(share * 100)}%`;
    this.#terminal.write(`${ERASE_LINE}${done}  ${lines} lines, ${failed} failed`);
    this.#drawnAt = performance.now();
    this.#isShown = true;
  }

  erase(): void {
    if (this.#isShown) this.#terminal?.write(ERASE_LINE);
    this.#isShown = false;
  }
}
