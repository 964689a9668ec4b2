import { createHash } from "node:crypto";
import { sha256, webSha256 } from "@ucp/wire/signatures/sha256";
import { afterEach, expect, test, vi } from "vitest";
import { Idempotency } from "./idempotency.js";
import { memoryStore } from "./memory-store.js";
import { doneRecord, readRecord, runningRecord } from "./record.js";

const ANSWER = { status: 201, body: '{"id":"é\\n"}\n' };
const ignore = () => {};
const answer = async () => ANSWER;
const never = () => new Promise(ignore);

afterEach(() => vi.useRealTimers());

test("duplicates that arrive together, in two instances on one store, run the task once", async () => {
  const store = memoryStore();
  const instances = [new Idempotency({ store }), new Idempotency({ store })];
  const task = vi.fn(() => new Promise((resolve) => setTimeout(resolve, 20, ANSWER)));
  const attempts = await Promise.all(
    Array.from({ length: 50 }, (_, index) => instances[index % 2].once("key", "same", task, ignore)),
  );
  expect(task).toHaveBeenCalledOnce();
  expect(attempts.map(({ kind }) => kind)).toEqual(["ran", ...Array(49).fill("replayed")]);
  for (const attempt of attempts) expect(attempt.answer).toMatchObject(ANSWER);
});

test("another request under the key is a mismatch, while the first runs and after it", async () => {
  const idempotency = new Idempotency();
  void idempotency.once("running", "a", never, ignore);
  await idempotency.once("done", "a", answer, ignore);
  for (const key of ["running", "done"])
    expect(await idempotency.once(key, "b", answer, ignore)).toEqual({ kind: "mismatch" });
});

test("a request that never ends is never run again, and is reported once it is old", async () => {
  vi.useFakeTimers();
  const idempotency = new Idempotency({ waitMs: 1000, abandonedAfterMs: 5000 });
  const [task, report] = [vi.fn(never), vi.fn()];
  void idempotency.once("key", "a", task, report);
  const early = idempotency.once("key", "a", task, report);
  await vi.advanceTimersByTimeAsync(6000);
  expect(await early).toEqual({ kind: "running" });
  expect(await idempotency.once("key", "a", task, report)).toEqual({ kind: "abandoned" });
  expect(task).toHaveBeenCalledOnce();
  expect(report.mock.calls).toEqual([[expect.objectContaining({ message: expect.stringMatching(/never/) })]]);
});

test("a task that throws frees its key", async () => {
  const idempotency = new Idempotency();
  const refuse = () => Promise.reject(new Error("busy"));
  await expect(idempotency.once("key", "a", refuse, ignore)).rejects.toThrow("busy");
  expect((await idempotency.once("key", "a", answer, ignore)).kind).toBe("ran");
});

test("a claim that was stored but reported as failed does not block the retry", async () => {
  const store = memoryStore();
  const claim = vi.fn(store.claim).mockImplementationOnce((...args) => {
    store.claim(...args);
    throw new Error("timed out");
  });
  const idempotency = new Idempotency({ store: { ...store, claim } });
  const task = vi.fn(answer);
  expect(await idempotency.once("key", "a", task, ignore)).toEqual({ kind: "store_failed" });
  expect(task).not.toHaveBeenCalled();
  expect((await idempotency.once("key", "a", task, ignore)).kind).toBe("ran");
});

test("an answer that cannot be saved still reaches its caller, and is not made again", async () => {
  const save = () => Promise.reject(new Error("full"));
  const idempotency = new Idempotency({ store: { ...memoryStore(), save }, waitMs: 1 });
  const report = vi.fn();
  expect(await idempotency.once("key", "a", answer, report)).toEqual({ kind: "ran", answer: ANSWER });
  expect(report).toHaveBeenCalledOnce();
  expect(await idempotency.once("key", "a", answer, report)).toEqual({ kind: "running" });
});

test("version 1 of the record stays as it is stored", () => {
  const running = '{"version":1,"state":"running","fingerprint":"f","startedAt":7,"owner":"o"}';
  const done = '{"version":1,"state":"done","fingerprint":"f","status":201}\n{"a":\n1}';
  expect(runningRecord("f", 7, "o")).toBe(running);
  expect(doneRecord("f", { status: 201, body: '{"a":\n1}' })).toBe(done);
  expect(readRecord(running)).toEqual({ state: "running", fingerprint: "f", startedAt: 7 });
  expect(readRecord(done)).toEqual({ state: "done", fingerprint: "f", status: 201, body: '{"a":\n1}' });
});

test.each([
  ['{"version":2,"state":"done"}', /version 2/],
  ['{"version":1,"state":"done","fingerprint":"a","status":200}', /not a record/],
  ["null", /not a record/],
  ["", /not a record/],
])("the stored text %j fails closed", async (text, message) => {
  const [task, report] = [vi.fn(answer), vi.fn()];
  const idempotency = new Idempotency({ store: { ...memoryStore(), claim: () => text } });
  expect(await idempotency.once("key", "a", task, report)).toEqual({ kind: "store_failed" });
  expect(task).not.toHaveBeenCalled();
  expect(report.mock.calls[0][0].message).toMatch(message);
});

test("the memory store drops its oldest answers for room, and never a claim", () => {
  const store = memoryStore({ maxBytes: 10_000 });
  store.claim("slow", "claimed", 1000);
  for (let index = 0; index < 100; index++) store.save(`key ${index}`, "x".repeat(1000), 60_000);
  const kept = Array.from({ length: 100 }, (_, index) => index).filter((one) =>
    store.claim(`key ${one}`, ""),
  );
  expect(kept).toEqual([93, 94, 95, 96, 97, 98, 99]);
  expect(store.claim("slow", "other", 1000)).toBe("claimed");
});

test("the memory store gives back each record as it was, whatever its size and script", () => {
  const store = memoryStore();
  const records = Array.from({ length: 300 }, (_, index) => `\ufeff${index}${"aé茶🍵".repeat(index * 9)}`);
  for (const [index, record] of records.entries()) store.save(`${index}`, record, 60_000);
  expect(records.every((record, index) => store.claim(`${index}`, "", 1000) === record)).toBe(true);
});

test("the memory store forgets an answer after its time, and releases only the owner's claim", () => {
  vi.useFakeTimers();
  const store = memoryStore();
  store.save("key", "old", 1000);
  vi.advanceTimersByTime(999);
  expect(store.claim("key", "mine", 1000)).toBe("old");
  vi.advanceTimersByTime(1);
  expect(store.claim("key", "mine", 1000)).toBeUndefined();
  store.release("key", "theirs");
  expect(store.claim("key", "theirs", 1000)).toBe("mine");
  store.save("key", "new", 1000);
  expect(store.claim("key", "theirs", 1000)).toBe("new");
});

test("every host makes the same digests, so they can share a store", async () => {
  for (const data of ["", "thé \ud800", new Uint8Array([9, 0, 255]).subarray(1)]) {
    const wanted = createHash("sha256").update(data).digest("base64");
    expect([await sha256(data), await webSha256(data)]).toEqual([wanted, wanted]);
  }
});
