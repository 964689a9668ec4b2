import { spawn } from "node:child_process";
import { once } from "node:events";
import { median, ratio, type Suite, timeProcesses, UCPC } from "../measure.js";

const BARE_SERVER = `const server = require("node:http").createServer((_, response) => response.end("{}"));
server.listen(0, "127.0.0.1", () => console.log("http://127.0.0.1:" + server.address().port));`;

/** From the start of a process that prints its origin, to the last byte of the first checkout that it makes. */
async function timeFirstAnswer(args: readonly string[]): Promise<number> {
  const start = performance.now();
  const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "ignore"] });
  const exited = once(child, "exit");
  try {
    const [origin] = await Promise.race([once(child.stdout, "data"), exited]);
    const response = await fetch(`${String(origin).trim()}/ucp/checkout-sessions`, {
      method: "POST",
      headers: {
        "content-type": "application/json",
        "ucp-agent": 'profile="https://agent.example/profile.json"',
        "idempotency-key": crypto.randomUUID(),
      },
      body: JSON.stringify({ line_items: [{ item: { id: "tea" }, quantity: 1 }] }),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`node ${args.join(" ")} answered ${text}`);
    return performance.now() - start;
  } finally {
    child.kill();
    await exited;
  }
}

export const run: Suite = async () => {
  const mock: number[] = [];
  const bare: number[] = [];
  for (let round = 0; round < 7; round++) {
    bare.push(await timeFirstAnswer(["-e", BARE_SERVER]));
    mock.push(await timeFirstAnswer([UCPC, "mock", "--port", "0"]));
  }
  const sample = [UCPC, "sample", "checkout", "--with", "discount,fulfillment"];
  const [node = 0, one = 0, many = 0] = timeProcesses(
    [["-e", "0"], sample, [...sample, "--count", "1000"]],
    3,
  );
  return [
    {
      name: "mock, from its start to its first checkout",
      unit: "× a bare node:http server",
      ...ratio(median(mock), median(bare)),
    },
    { name: "The same", value: median(mock) / 1000, unit: "s", atMost: 1 },
    { name: "sample, one checkout", unit: "× node -e 0", ...ratio(one, node) },
    { name: "sample, 1,000 checkouts", unit: "× node -e 0", ...ratio(many, node) },
  ];
};
