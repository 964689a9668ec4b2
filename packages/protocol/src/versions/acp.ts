/** The version of the Agentic Commerce Protocol that is served, mocked and checked. */
export const ACP_VERSION = "2026-04-17";
