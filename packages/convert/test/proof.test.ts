import { loadSchemas } from "@ucp/core";
import { loadServices } from "@ucp/core/services";
import { diffSchemas } from "@ucp/diff";
import { describe, expect, test } from "vitest";
import { KINDS } from "../src/releases/kinds.js";
import { UPGRADES } from "./notes.test-util.js";

// An embedded message holds its checkout or cart under that name.
const placeOf = ({ path, schema }) => path.replace(/^\/(checkout|cart)(?=\/)/, "") || schema;
const covers = ({ codes, at }, change) => codes.includes(change.code) && at.test(placeOf(change));

describe.each(UPGRADES)("$from to $to", ({ from, to, steps, written, exempt }) => {
  const [before, after] = [from, to].map((release) => loadSchemas({ release }));
  const { changes } = diffSchemas(before, after, { witnesses: false });
  // An addition is safe going forward, but going back it has nowhere to go.
  const owed = changes.filter(
    ({ severity, code }) => severity !== "safe" || /^(field|capability)-added$/.test(code),
  );
  const claims = [...steps.flatMap(({ note }) => note.claims), ...exempt];
  const unclaimed = (by) => [
    ...new Set(
      owed
        .filter((change) => !by.some((claim) => covers(claim, change)))
        .map((one) => `${one.code} ${placeOf(one)}`),
    ),
  ];

  test("every breaking or risky change, and every addition, is claimed by a step or needs none", () => {
    expect(unclaimed(claims)).toEqual([]);
  });

  test("every claim is needed", () => {
    const idle = claims.filter((claim) => unclaimed(claims.filter((other) => other !== claim)).length === 0);
    expect(idle).toEqual([]);
  });

  test("every step in the release's folder runs", () => {
    expect(steps.map(({ step }) => step)).toEqual(expect.arrayContaining(written));
  });

  test("every operation with a JSON body has a kind", () => {
    const names = [before, after]
      .flatMap((set) => loadServices(set))
      .flatMap(({ transport, methods }) => (transport === "rest" ? methods : []))
      .filter(({ responses }) =>
        responses.some(({ status, content }) => status.startsWith("2") && content?.isJson),
      )
      .map(({ name }) => name);
    expect([...KINDS.keys()].sort()).toEqual([...new Set(names)].sort());
  });
});
