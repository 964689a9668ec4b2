import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { DiagnosticError, errorDiagnostic } from "@ucp/core/internal/diagnostics/diagnostic";
import { toNodeHandler } from "@ucp/server/node";
import { createMock, type Mock } from "./mock.js";
import type { MockOptions } from "./options.js";

const HOST = "127.0.0.1";

/** A mock that listens on 127.0.0.1. The default port, 0, is any free one. */
export async function startMock({
  port = 0,
  ...options
}: MockOptions & { port?: number | undefined } = {}): Promise<Mock> {
  const server = createServer();
  try {
    await once(server.listen(port, HOST), "listening");
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const reason = `Cannot listen on ${HOST}:${port}: ${code === "EADDRINUSE" ? "the port is in use" : message}.`;
    throw new DiagnosticError(
      errorDiagnostic("network-error", reason, "Choose another port, or 0 for any free one."),
    );
  }
  const stop = async (): Promise<void> => {
    const closed = new Promise((resolve) => server.close(resolve));
    server.closeAllConnections();
    await closed;
  };
  // The profile names the port, so the mock is made second. A request that comes meanwhile waits for it.
  const url = options.url ?? `http://${HOST}:${(server.address() as AddressInfo).port}`;
  const starting = createMock({ ...options, url });
  server.on(
    "request",
    toNodeHandler({ url, fetch: async (request) => (await starting).fetch(request), serves: () => true }),
  );
  try {
    const mock = await starting;
    return { ...mock, close: () => mock.close().then(stop) };
  } catch (error) {
    await stop();
    throw error;
  }
}
