import { DiagnosticError, errorDiagnostic } from "@ucp/core";
import * as schemas from "@ucp/validators/acp/2026-04-17";
import type { Check } from "../check.js";
import { judge } from "../judge.js";
import { senderFor, typedUrl, usage } from "../live/exercise.js";
import { type Sender, Stop } from "../live/sender.js";
import type { CheckOptions } from "../options.js";
import type { CheckReport } from "../report.js";
import { bodyOf } from "../traffic/read-response.js";
import { Traffic } from "../traffic/traffic.js";
import { Agent } from "./agent.js";
import { ACP_CHECKS } from "./checks.js";
import { runFlows } from "./flows.js";

/** Checks a live ACP seller. `target` is its origin, or what `/checkout_sessions` is under. */
export async function checkAcp(target: string, options: CheckOptions): Promise<CheckReport> {
  const url = typedUrl(target);
  const { product, headers = {} } = options;
  if (!product) throw usage("ACP has no catalog to find an item in.", "Name one with --product.");
  if (!Object.keys(headers).some((name) => name.toLowerCase() === "authorization")) {
    throw usage("ACP needs a bearer token.", 'Pass --header "Authorization: Bearer KEY".');
  }
  const sender = senderFor(url, options);
  const traffic = new Traffic();
  let agent: Agent | undefined;
  try {
    const { base, currency } = await discover(url, sender);
    agent = new Agent(sender, base);
    await runFlows(agent, product, currency);
  } catch (thrown) {
    if (!(thrown instanceof Stop)) throw thrown;
    traffic.cutShort(thrown.message);
  } finally {
    if (agent) await cancelOpen(agent, traffic);
  }
  const answers = agent?.answers ?? [];
  const checks = ACP_CHECKS.map(
    (check): Check => ({
      ...check,
      page: "acp",
      topics: ["flows"],
      judge: () => check.judge(answers, schemas),
    }),
  );
  return judge(traffic, false, options.waivers, { checks, subjects: answers });
}

/** The discovery document is optional, and a URL with a path is taken as it is. */
async function discover(url: URL, sender: Sender): Promise<{ base: string; currency: string }> {
  const { response, error } = await sender.get(`${url.origin}/.well-known/acp.json`, "discovery");
  if (error?.code === "unreachable" || error?.code === "timeout") {
    const remedy = "Check the URL, and that the seller is running.";
    throw new DiagnosticError(errorDiagnostic("network-error", error.message, remedy));
  }
  const document = bodyOf(response);
  const typed = url.pathname.replace(/(\/\.well-known\/acp\.json|\/checkout_sessions)?\/*$/, "");
  const named = document.at("api_base_url").text;
  const base = typed === "" && named !== undefined ? named.replace(/\/+$/, "") : url.origin + typed;
  if (Object.keys(sender.credentialsFor(base)).length === 0) {
    throw usage(
      "The seller's discovery document names another origin.",
      "Allow it with --trust-origin, or pass the endpoint's URL.",
    );
  }
  const [currency] = document.at("capabilities", "supported_currencies").items();
  return { base, currency: currency?.text ?? "usd" };
}

async function cancelOpen(agent: Agent, traffic: Traffic): Promise<void> {
  agent.sender.isTidying = true;
  try {
    for (const id of [...agent.open]) await agent.call("tidy", { verb: "cancel", id });
  } catch (thrown) {
    if (!(thrown instanceof Stop)) throw thrown;
    traffic.cutShort(thrown.message);
  }
  if (agent.open.size > 0)
    traffic.notes.add(`These sessions could not be canceled: ${[...agent.open].join(", ")}.`);
}
