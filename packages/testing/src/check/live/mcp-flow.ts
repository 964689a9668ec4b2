import type { Session } from "./session.js";

// The first revision with structured content.
const REVISION = "2025-06-18";
const MOST_PAGES = 5;

/** Makes the handshake, which a business may not need, and lists the tools. */
export async function openMcp(session: Session): Promise<void> {
  const { traffic, business, bindings } = session.setting;
  const params = {
    protocolVersion: REVISION,
    capabilities: {},
    clientInfo: { name: "ucpc check", version: "1" },
  };
  const hello = await session.rpc("initialize", params, "initialize");
  const revision = hello.result.at("protocolVersion").text;
  if (revision && /^[\w-]+$/.test(revision)) {
    const id = hello.exchange.response?.headers.get("mcp-session-id");
    session.mcpHeaders = { "mcp-protocol-version": revision, ...(id && { "mcp-session-id": id }) };
    await session.rpc("notifications/initialized", {});
  }
  const names: string[] = [];
  let cursor: string | undefined;
  for (let page = 0; page < MOST_PAGES; page++) {
    const { exchange, result } = await session.rpc("tools/list", { cursor }, `tools-${page}`);
    if (!result.at("tools").exists) break;
    names.push(
      ...result
        .at("tools")
        .items()
        .flatMap((tool) => tool.at("name").text ?? []),
    );
    cursor = result.at("nextCursor").text;
    if (cursor) continue;
    traffic.toolLists.push({
      exchange,
      operation: "tools/list",
      transport: "mcp",
      release: business.release,
      business,
      bindings,
      names,
    });
    break;
  }
}
