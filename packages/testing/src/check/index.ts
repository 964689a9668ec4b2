import { assertWaivers, judge } from "./judge.js";
import { exercise } from "./live/exercise.js";
import type { CheckHarOptions, CheckOptions } from "./options.js";
import type { CheckReport } from "./report.js";
import { addRecording } from "./traffic/har.js";
import { Traffic } from "./traffic/traffic.js";

/** Checks a live business. It rejects with a `DiagnosticError` for a bad option, or if nothing answers at the URL. */
export async function check(url: string | URL, options: CheckOptions = {}): Promise<CheckReport> {
  assertWaivers(options.waivers);
  if (options.acp) return (await import("./acp/index.js")).checkAcp(String(url), options);
  const traffic = new Traffic(options.extensions);
  await exercise(String(url), traffic, options);
  return judge(traffic, false, options.waivers);
}

/** Judges both parties in a parsed HAR file, offline. */
export async function checkHar(har: unknown, options: CheckHarOptions = {}): Promise<CheckReport> {
  assertWaivers(options.waivers);
  const traffic = new Traffic(options.extensions);
  await addRecording(traffic, har);
  return judge(traffic, true, options.waivers);
}
