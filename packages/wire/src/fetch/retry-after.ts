/** The seconds that a `Retry-After` value asks for, as a number or as an HTTP date. */
export function retryAfterSeconds(stated: string | null): number | undefined {
  if (stated === null) return undefined;
  const seconds = /^\d+(\.\d+)?$/.test(stated) ? Number(stated) : (Date.parse(stated) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(seconds, 0);
}
