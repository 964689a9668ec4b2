import { parentPort, workerData } from "node:worker_threads";
import { documentsIn } from "@ucp/core/internal/load/line-blocks";
import { UcpRuntime } from "@ucp/core/runtime";
import { Judge } from "./judge.js";
import type { Job, ThreadSetup } from "./thread-pool.js";

const { runtime, options }: ThreadSetup = workerData;
const judge = new Judge(new UcpRuntime(runtime), options);
let previous: Promise<void> = Promise.resolve();

// Answers go back in the order of the jobs. A failure ends the thread, and the main one then reports it.
parentPort?.on("message", ({ file, block }: Job) => {
  previous = previous.then(async () =>
    parentPort?.postMessage(await judge.verdictsOn(documentsIn(file, block))),
  );
});
parentPort?.postMessage(undefined);
