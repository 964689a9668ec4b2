import { existsSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Worker } from "node:worker_threads";
import type { LineBlock } from "@ucp/core/internal/load/line-blocks";
import type { RuntimeOptions } from "@ucp/core/runtime";
import type { JudgeOptions } from "./judge.js";
import type { Verdict } from "./verdict.js";

export interface ThreadSetup {
  readonly runtime: RuntimeOptions;
  readonly options: JudgeOptions;
}

export interface Job {
  readonly file: string;
  readonly block: LineBlock;
}

interface Thread {
  readonly worker: Worker;
  readonly waiting: ((verdicts: Verdict[] | undefined) => void)[];
  isReady: boolean;
}

/** Less than this is checked sooner than a thread starts. */
const BYTES_WORTH_THREADS = 8 * 2 ** 20;
const JOBS_PER_THREAD = 4;
/** The main thread reads and reports, and cannot keep more than these busy. */
const MAX_THREADS = 16;

/** Threads that judge blocks of JSON Lines beside the main one. They start once the input proves large. */
export class ThreadPool {
  #threads: Thread[] | undefined;

  constructor(
    readonly setup: ThreadSetup,
    readonly limit: number | undefined,
  ) {}

  /** How many blocks may be under way, so that memory stays flat. */
  get capacity(): number {
    return (this.#threads?.length ?? 0) * JOBS_PER_THREAD * 3;
  }

  async startFor(bytes: number): Promise<void> {
    if (this.#threads || bytes < BYTES_WORTH_THREADS) return;
    this.#threads = [];
    const script = ["./worker.cjs", "./worker.js"]
      .map((name) => fileURLToPath(new URL(name, import.meta.url)))
      .find(existsSync);
    if (!script || !canRepeat(this.setup)) return;
    const { Worker } = await import("node:worker_threads");
    const { availableParallelism } = await import("node:os");
    this.#threads = Array.from(
      { length: (this.limit ?? Math.min(MAX_THREADS, availableParallelism())) - 1 },
      () => {
        const worker = new Worker(script, {
          workerData: this.setup,
          resourceLimits: { maxYoungGenerationSizeMb: 8 },
        });
        const thread: Thread = { worker, waiting: [], isReady: false };
        const retire = (): void => {
          thread.isReady = false;
          for (const answer of thread.waiting.splice(0)) answer(undefined);
        };
        worker.on("error", retire).on("exit", retire);
        worker.on("message", (verdicts?: Verdict[]) => {
          thread.isReady = true;
          thread.waiting.shift()?.(verdicts);
        });
        return thread;
      },
    );
  }

  /** Nothing if every thread is busy. The answer is empty if the thread failed, and the caller must do the job. */
  offer(job: Job): Promise<Verdict[] | undefined> | undefined {
    const thread = this.#threads?.find(({ isReady, waiting }) => isReady && waiting.length < JOBS_PER_THREAD);
    if (!thread) return undefined;
    thread.worker.postMessage(job);
    return new Promise((answer) => thread.waiting.push(answer));
  }

  async close(): Promise<void> {
    await Promise.all((this.#threads ?? []).map(({ worker }) => worker.terminate()));
  }
}

/** Each thread loads the schemas for itself, which must not repeat a download or read a pipe again. */
function canRepeat({ runtime, options: { schemas = [], profile } }: ThreadSetup): boolean {
  const paths = [...schemas, ...(runtime.paths ?? []), ...(typeof profile === "string" ? [profile] : [])];
  const isStored = (path: string): boolean => {
    const stats = existsSync(path) ? statSync(path) : undefined;
    return !path.startsWith("/dev/") && Boolean(stats?.isFile() || stats?.isDirectory());
  };
  return !runtime.fetch && !runtime.trace && paths.every((path) => isStored(path.replace(/#[^#]*$/, "")));
}
