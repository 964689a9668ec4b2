import { readFileSync } from "node:fs";
import { corpusPath } from "./corpus.js";

interface Header {
  name: string;
  value: string;
}

interface Entry {
  request: { method: string; url: string; headers: Header[]; postData?: { text: string } };
  response: { status: number; headers: Header[]; content: { text: string } };
}

export interface Exchange {
  request: { method: string; url: string; headers: Headers; body: string | undefined };
  response: { status: number; headers: Headers; body: string };
}

const headersOf = (list: Header[]): Headers => new Headers(list.map(({ name, value }) => [name, value]));

/** What an outside test suite and an outside merchant said to each other. */
export function recordedExchanges(): Exchange[] {
  const entries: Entry[] = JSON.parse(readFileSync(corpusPath("traffic", "2026-04-08.har"), "utf8")).log
    .entries;
  return entries.map(({ request, response }) => ({
    request: {
      method: request.method,
      url: request.url,
      headers: headersOf(request.headers),
      body: request.postData?.text,
    },
    response: { status: response.status, headers: headersOf(response.headers), body: response.content.text },
  }));
}
