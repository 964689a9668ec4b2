import { quote } from "@ucp/protocol/json/issue";
import { ACP_VERSION } from "@ucp/protocol/versions/acp";
import type { Identified } from "../context.js";
import { AcpError } from "./errors.js";
import type { AcpOptions } from "./options.js";
import { isHmacOf } from "./signing.js";

const DATE_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/i;

export async function authenticate(options: AcpOptions, request: Request): Promise<Identified> {
  const [, token] = /^Bearer +(\S+)$/i.exec(request.headers.get("authorization") ?? "") ?? [];
  const principal = token !== undefined && (await options.authenticate(token, request));
  if (!principal) {
    const message = token
      ? "The bearer token is not known here."
      : "Send Authorization: Bearer and your API key.";
    throw new AcpError(401, "unauthorized", message);
  }
  if (typeof principal.id !== "string") {
    throw new TypeError('"authenticate" must give an object whose "id" is a string, or nothing.');
  }
  return principal;
}

export function checkVersion(headers: Headers): void {
  const version = headers.get("api-version");
  if (version === ACP_VERSION) return;
  const details = { supported_versions: [ACP_VERSION] };
  throw version
    ? new AcpError(
        400,
        "unsupported_api_version",
        `This seller speaks ${ACP_VERSION}, not ${quote(version)}.`,
        details,
      )
    : new AcpError(400, "missing_api_version", `Send API-Version: ${ACP_VERSION}.`, details);
}

/** ACP leaves the algorithm to the parties, and its texts have the body signed both as sent and in canonical form. */
export async function checkSignature(
  { signature: check, maxClockSkewMs = 300_000 }: AcpOptions,
  headers: Headers,
  { body, canonical }: { body: Uint8Array; canonical: string | undefined },
  principal: Identified,
): Promise<void> {
  const [signature, timestamp] = [headers.get("signature"), headers.get("timestamp")];
  if (
    timestamp !== null &&
    !(DATE_TIME.test(timestamp) && Math.abs(Date.parse(timestamp) - Date.now()) <= maxClockSkewMs)
  ) {
    const message = `Timestamp must be an RFC 3339 time within ${maxClockSkewMs / 1000} seconds of now.`;
    throw new AcpError(401, "invalid_timestamp", message);
  }
  if (check === undefined) return;
  if (!signature || !timestamp) throw new AcpError(401, "invalid_signature", "Send Signature and Timestamp.");
  const forms = canonical ? [body, canonical] : [body];
  const verdicts =
    typeof check === "function"
      ? [check({ signature, timestamp, body, principal })]
      : [check].flat().flatMap((secret) => forms.map((form) => isHmacOf(secret, signature, form)));
  if (!(await Promise.all(verdicts)).includes(true)) {
    throw new AcpError(401, "invalid_signature", "The signature does not match the body.");
  }
}
