import { spawn } from "node:child_process";
import { once } from "node:events";
import { type Suite, timeProcesses, UCPC } from "../measure.js";

const PORT = "18182";

/** A whole check of the mock, in both releases and over both transports, from the start of its process. */
export const run: Suite = async () => {
  const mock = spawn(process.execPath, [UCPC, "mock", "--port", PORT], { stdio: "ignore" });
  const url = `http://127.0.0.1:${PORT}`;
  try {
    while (!(await fetch(url).catch(() => undefined))) {
      if (mock.exitCode !== null) throw new Error(`The mock did not start on port ${PORT}.`);
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
    const [ours = 0, node = 0] = timeProcesses(
      [
        [UCPC, "check", url, "--complete"],
        ["-e", ""],
      ],
      3,
    );
    const detail = `${(ours / node).toFixed(0)} × a bare start of Node`;
    return [
      { name: "ucpc check of the mock, with --complete", value: ours / 1000, unit: "s", atMost: 5, detail },
    ];
  } finally {
    if (mock.kill()) await once(mock, "exit");
  }
};
