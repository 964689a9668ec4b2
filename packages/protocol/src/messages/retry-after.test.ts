import { afterEach, expect, test, vi } from "vitest";
import { retryAfterOf } from "./retry-after.js";

afterEach(() => vi.useRealTimers());

test.each([
  ["120", undefined, 120],
  ["0.5", { retry_after: 9 }, 0.5],
  ["Thu, 01 Jan 2026 00:01:00 GMT", undefined, 60],
  ["Wed, 31 Dec 2025 00:00:00 GMT", undefined, 0],
  ["soon", undefined, undefined],
  [null, { retry_after: 9 }, 9],
  [null, undefined, undefined],
])("Retry-After %j with the data %j asks for %j seconds", (header, data, seconds) => {
  vi.setSystemTime("2026-01-01T00:00:00Z");
  expect(retryAfterOf({ get: () => header }, data)).toBe(seconds);
});
