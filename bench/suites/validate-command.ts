import { execFileSync } from "node:child_process";
import { closeSync, openSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { peakMegabytes, ratio, type Suite, scratchFolder, timeProcesses, UCPC } from "../measure.js";

const LINES = 1_000_000;
const RELEASE = "2026-04-08";
const TOTALS = [
  { type: "subtotal", amount: 2400 },
  { type: "total", amount: 2400 },
];
const CHECKOUT = {
  ucp: {
    version: RELEASE,
    capabilities: { "dev.ucp.shopping.checkout": [{ version: RELEASE }] },
    payment_handlers: {},
  },
  id: "chk_1",
  status: "incomplete",
  currency: "EUR",
  line_items: [{ id: "li_1", item: { id: "mug", title: "Mug", price: 1200 }, quantity: 2, totals: TOTALS }],
  totals: TOTALS,
  links: [{ type: "terms_of_service", url: "https://shop.example/terms" }],
};

/** Reads and parses each line and checks nothing, which is the least that any validator must do. */
const PARSE_ONLY = `require("node:readline")
  .createInterface({ input: require("node:fs").createReadStream(process.argv[1]) })
  .on("line", JSON.parse)`;

export const run: Suite = async () => {
  const folder = scratchFolder();
  const [one, feed] = [join(folder, "checkout.json"), join(folder, "checkouts.jsonl")];
  writeFileSync(one, JSON.stringify(CHECKOUT, null, 2));
  const descriptor = openSync(feed, "w");
  const block = `${JSON.stringify(CHECKOUT)}\n`.repeat(1000);
  for (let written = 0; written < LINES; written += 1000) writeSync(descriptor, block);
  closeSync(descriptor);
  // This throws unless the checkout is valid, so that no figure below times a failure.
  execFileSync(process.execPath, [UCPC, "validate", one]);

  const [bare = 0, single = 0] = timeProcesses(
    [
      ["-e", "0"],
      [UCPC, "validate", one],
    ],
    21,
  );
  const [parsing = 0, streaming = 0] = timeProcesses(
    [
      ["-e", PARSE_ONLY, feed],
      [UCPC, "validate", feed],
    ],
    1,
  );
  return [
    {
      name: "Validate one checkout, against `node -e 0`",
      ...ratio(single, bare),
      unit: "×",
      atMost: 2,
    },
    {
      name: "Peak memory for 1,000,000 JSON Lines",
      value: peakMegabytes([UCPC, "validate", feed, "--json"]),
      unit: "MB",
      atMost: 200,
      detail: `${Math.round((block.length * LINES) / 1e9)} MB of checkouts, with --json`,
    },
    {
      name: "Validate them, against readline and `JSON.parse` alone",
      value: streaming / parsing,
      unit: "×",
      atMost: 1,
      detail: `${Math.round((LINES / streaming) * 1000)} lines a second`,
    },
  ];
};
