import { isRecord } from "@ucp/protocol/json/value";
import type { CompactTool } from "@ucp/standalone/services/api";
import type { Agreement } from "../calls/agreement.js";
import type { Dispatcher } from "../calls/dispatcher.js";
import type { Exchange } from "../context.js";
import { ProtocolError } from "../protocol-error.js";
import { metaOf } from "./mcp-call.js";

/** A platform that says who it is gets the tools that it shares, in its own release. Any other gets all. */
export async function toolsFor(
  { offer, platforms }: Dispatcher,
  params: Record<string, unknown>,
  { request }: Exchange,
): Promise<CompactTool[]> {
  let agreement: Agreement | undefined;
  try {
    const { profileUrl } = metaOf(isRecord(params.arguments) && params.arguments.meta, request.headers);
    ({ agreement } = await platforms.resolve(profileUrl));
  } catch (error) {
    if (!(error instanceof ProtocolError)) throw error;
  }
  const release = agreement?.release ?? offer.offered[0];
  return offer.operations.flatMap((operation) => {
    const isShared = agreement?.allows(operation) ?? operation.capability in release.profile.ucp.capabilities;
    return (isShared && (release.tool(operation.name) ?? offer.own.tool(operation.name))) || [];
  });
}
