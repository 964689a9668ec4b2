/** The JSON in each event of a `text/event-stream`, in which MCP may answer. Other events give `undefined`. */
export function eventsIn(bytes: Uint8Array): unknown[] {
  return new TextDecoder()
    .decode(bytes)
    .replace(/\r\n?/g, "\n")
    .split("\n\n")
    .map((event) => event.split("\n").flatMap((line) => (line.startsWith("data:") ? line.slice(5) : [])))
    .map((lines) => {
      try {
        return JSON.parse(lines.join("\n"));
      } catch {
        return undefined;
      }
    });
}
