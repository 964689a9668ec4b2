import { onTestFinished } from "vitest";
import { check, createMock } from "../index.js";

/** Checks the mock through `front`, which may change or record what passes. */
export async function checkThrough(front, options = {}, mockOptions = {}) {
  const mock = await createMock({ release: "2026-04-08", ...mockOptions });
  onTestFinished(mock.close);
  const entries = [];
  const pairs = (headers) => [...headers].map(([name, value]) => ({ name, value }));
  const fetch = async (url, init) => {
    const response = await front(new Request(url, init), mock.fetch);
    entries.push({
      request: { method: init.method, url, headers: pairs(init.headers), postData: { text: init.body } },
      response: {
        status: response.status,
        headers: pairs(response.headers),
        content: { text: await response.clone().text() },
      },
    });
    return response;
  };
  return { report: await check(mock.url, { fetch, ...options }), entries };
}

export const untouched = (request, next) => next(request);

/** A front that edits JSON bodies, and so drops their signatures. */
export const editing = (edit) => async (request, next) => {
  const response = await next(request.clone());
  const text = await response.text();
  const headers = new Headers(response.headers);
  for (const name of ["signature", "signature-input", "content-digest"]) headers.delete(name);
  if (!text) return new Response(null, { status: response.status, headers });
  const body = JSON.parse(text);
  const replaced = edit(body.result?.structuredContent ?? body, request, body);
  return replaced instanceof Response ? replaced : Response.json(body, { status: response.status, headers });
};

export const brokenIn = ({ checks }) =>
  checks.filter(({ status }) => ["fail", "warn"].includes(status)).map(({ id }) => id);
export const resultOf = ({ checks }, id) => checks.find((one) => one.id === id);
