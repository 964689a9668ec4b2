export const ACP_KEY = "mock_api_key";
/** It signs requests, when the mock is strict, and order events. */
export const ACP_SECRET = "mock_signing_secret";

export function isAcpUrl(url: string): boolean {
  const { pathname } = new URL(url);
  return pathname.startsWith("/acp/") || pathname === "/.well-known/acp.json";
}
