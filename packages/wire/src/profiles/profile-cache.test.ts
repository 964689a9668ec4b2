import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { ProfileCache } from "./profile-cache.js";

const AT = "https://agent.example/profile";
beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test.each([
  ["no-store", 60],
  ["public, max-age=300", 300],
  ["max-age=999999", 3600],
])("with %s a profile lasts %i seconds", async (control, seconds) => {
  const fetch = vi.fn(() => Response.json({}, { headers: { "cache-control": control } }));
  const cache = new ProfileCache({ fetch });
  await Promise.all([cache.get(AT), cache.get(AT)]);
  vi.advanceTimersByTime(seconds * 1000 - 1);
  await cache.get(AT);
  expect(fetch).toHaveBeenCalledTimes(1);
  expect(cache.peek(AT)).toBe(await cache.get(AT));
  vi.advanceTimersByTime(1);
  expect(cache.peek(AT)).toBeUndefined();
  await cache.get(AT);
  expect(fetch).toHaveBeenCalledTimes(2);
});

test.each([
  ["http://agent.example", () => Response.json({}), "invalid_profile_url"],
  [`${AT}?${"x".repeat(3000)}`, () => Response.json({}), "invalid_profile_url"],
  [AT, () => new Response("", { status: 404 }), "profile_unreachable"],
  [AT, () => Response.redirect(AT), "profile_unreachable"],
  [AT, () => new Response("<html>"), "profile_malformed"],
])("failure %# has the specification's code", async (url, fetch, code) => {
  await expect(new ProfileCache({ fetch }).get(url)).rejects.toMatchObject({ code });
});

test("a rotated key is found at once, but unknown keys cost one fetch a minute", async () => {
  let keys = [{ kid: "a" }];
  const fetch = vi.fn(() => Response.json({ keys }, { headers: { "cache-control": "max-age=3600" } }));
  const find = new ProfileCache({ fetch }).keysAt(AT);
  await find("a");
  keys = [{ kid: "b" }];
  expect(await Promise.all([find("b"), find("b")])).toEqual([keys, keys]);
  await find("c");
  expect(fetch).toHaveBeenCalledTimes(2);
  vi.advanceTimersByTime(60_000);
  fetch.mockImplementation(() => new Response("", { status: 500 }));
  expect(await find("c")).toEqual(keys);
  expect(fetch).toHaveBeenCalledTimes(3);
});

describe("in a Worker", () => {
  beforeEach(() => void vi.stubGlobal("navigator", { userAgent: "Cloudflare-Workers" }));
  afterEach(() => vi.unstubAllGlobals());
  const cancelled = () => new Promise(() => {});

  test("a lookup that never ends holds up no other, whose result is then kept", async () => {
    const fetch = vi.fn(() => Response.json({ name: "agent" })).mockImplementationOnce(cancelled);
    const cache = new ProfileCache({ fetch });
    cache.get(AT);
    const profile = await cache.get(AT);
    expect(profile).toEqual({ name: "agent" });
    expect(await cache.get(AT)).toBe(profile);
    expect(fetch).toHaveBeenCalledTimes(2);
  });

  test("nor does a search for a rotated key", async () => {
    const fetch = vi.fn(() => Response.json({ keys: [{ kid: "a" }] }));
    const find = new ProfileCache({ fetch }).keysAt(AT);
    await find("a");
    fetch.mockImplementationOnce(cancelled).mockReturnValue(Response.json({ keys: [{ kid: "b" }] }));
    find("b");
    expect(await find("b")).toEqual([{ kid: "b" }]);
  });

  test("a failure is remembered, but does not replace another lookup's profile", async () => {
    const fetch = vi.fn(() => Response.json({})).mockImplementationOnce(cancelled);
    const cache = new ProfileCache({ fetch });
    const late = cache.get(AT).catch(({ code }) => code);
    const profile = await cache.get(AT);
    await vi.advanceTimersByTimeAsync(10_000);
    expect(await late).toBe("profile_unreachable");
    expect(await cache.get(AT)).toBe(profile);
    fetch.mockClear().mockImplementation(() => new Response("", { status: 500 }));
    for (const _ of [1, 2]) await expect(cache.get(`${AT}/down`)).rejects.toThrow("500");
    expect(fetch).toHaveBeenCalledTimes(1);
  });
});
