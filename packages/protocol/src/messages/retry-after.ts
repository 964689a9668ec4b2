import { isRecord } from "../json/value.js";

/** The seconds to wait, from `Retry-After` or else from the `data` of a JSON-RPC error. */
export function retryAfterOf(
  headers: { get(name: string): string | null },
  data?: unknown,
): number | undefined {
  const stated = headers.get("retry-after") ?? String(isRecord(data) ? data.retry_after : undefined);
  const seconds = /^\d+(\.\d+)?$/.test(stated) ? Number(stated) : (Date.parse(stated) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(seconds, 0);
}
