import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { newestRelease, shippedFolder, shippedReleases } from "@ucp/core";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { runCli, tempFolder } from "../packages/cli/src/support/run-cli.test-util.js";

const SITE = [fileURLToPath(new URL("../bin/ucpc.js", import.meta.url)), "site"];
const MEDIA_TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

let browser: Browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: "/usr/bin/chromium" });
});
afterAll(() => browser?.close());

/** Opens a page. Its test fails if a request leaves the site, carries a body, or a script throws. */
async function visit(url: string, width = 1280): Promise<Page> {
  const page = await browser.newPage({ viewport: { width, height: 800 } });
  page.setDefaultTimeout(120_000);
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on(
    "console",
    (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()),
  );
  await page.route("**/*", (route) => {
    const request = route.request();
    if (new URL(request.url()).origin === new URL(url).origin && request.method() === "GET")
      return route.continue();
    faults.push(`${request.method()} ${request.url()}`);
    return route.abort();
  });
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  await page.locator("h1").waitFor();
  return page;
}

/** The address that a server prints next. */
const urlOf = (server: ChildProcess) =>
  new Promise<string>((resolve, reject) => {
    let errors = "";
    server.stderr?.on("data", (text) => (errors += text));
    server.stdout?.on("data", (text) => /http:\S+/.exec(String(text))?.map(resolve));
    server.on("exit", () => reject(new Error(errors)));
  });

const verdictIs = (page: Page, text: string) =>
  page.getByRole("status").getByText(text, { exact: true }).waitFor();

describe("the site of the shipped releases", () => {
  let server: ChildProcess;
  let url: string;
  beforeAll(async () => {
    server = spawn(process.execPath, [...SITE, "--port=0"]);
    url = await urlOf(server);
  });
  afterAll(() => void server.kill());

  test("listens on loopback only", () => {
    expect(new URL(url).hostname).toBe("127.0.0.1");
  });

  test("search finds a type, whose page has the matrix and links to other types", async () => {
    const page = await visit(url);
    await page.getByRole("button", { name: "Search" }).click();
    await page.locator("#localsearch-input").fill("CheckoutUpdateRequest");
    await page.locator('.results a[href$="#checkoutupdaterequest"]').click();
    await page.getByRole("row", { name: "line_items required required omitted required" }).waitFor();
    await page.getByRole("link", { name: "LineItemUpdateRequest" }).click();
    await page.locator("#LineItemUpdateRequest").waitFor({ state: "attached" });
  });

  test("the switch offers every release and proposal, and stays on the page", async () => {
    const page = await visit(`${url}schemas-shopping-checkout.html`);
    const proposals = readdirSync(join(shippedFolder(), "proposals")).filter((name) => !name.includes("."));
    const options = await page.getByLabel("Release").locator("option").allTextContents();
    expect(options).toEqual([...shippedReleases().reverse(), ...proposals]);
    await page.getByLabel("Release").selectOption("2026-04-08");
    await page.waitForURL(`${url}2026-04-08/schemas-shopping-checkout.html`);
    await page.locator('.VPNavBarMenu a[href^="/2026-04-08/changes"]').click();
    await page.getByRole("heading", { name: "Changes from 2026-01-23" }).waitFor();
    await page.getByRole("heading", { name: "Breaking changes" }).waitFor();
  });

  test("the playground marks issues in the text, for the chosen operation and extensions, offline", async () => {
    const page = await visit(`${url}playground.html`);
    await verdictIs(page, "Valid");
    const requests: string[] = [];
    page.on("request", (request) => request.resourceType() !== "script" && requests.push(request.url()));
    await page.getByLabel("Operation").selectOption("CheckoutCreateRequest");
    const payload =
      '{"line_items": [{"item": {"id": "<b>a</b>"}, "quantity": 0}],\n"discounts": {"codes": "A"}}';
    await page.getByLabel("Payload").fill(payload);
    await verdictIs(page, "1 issue");
    await page.getByLabel("discount").check();
    await verdictIs(page, "2 issues");
    expect(await page.locator("mark").allTextContents()).toEqual(['"quantity": 0', '"codes": "A"']);
    expect(await page.locator(".editor pre").textContent()).toBe(`${payload}\n`);
    await page.getByLabel("Payload").fill('{"line_items": }');
    await page.getByText("This is not JSON").waitFor();
    expect(requests).toEqual([]);
  });

  test("the playground goes by the capabilities that a response declares, as the command does", async () => {
    const version = newestRelease();
    const capabilities = {
      "dev.ucp.shopping.cart": [{ version }],
      "dev.ucp.shopping.discount": [{ version }],
    };
    const totals = ["subtotal", "total"].map((type) => ({ type, amount: 0 }));
    const cart = { ucp: { version, capabilities }, id: "c", currency: "EUR", line_items: [], totals };
    const stdin = JSON.stringify({ ...cart, discounts: { codes: "A" } });
    const { errors } = JSON.parse((await runCli(["validate", "--json"], { stdin })).stdout);
    const page = await visit(`${url}playground.html`);
    await verdictIs(page, "Valid");
    await page.getByLabel("Payload").fill(stdin);
    await verdictIs(page, "1 issue");
    expect(await page.locator(".verdict li").textContent()).toContain(errors[0].message);
    expect(await page.getByLabel("Operation").inputValue()).toBe("CartResponse");
  });

  test("the playground keeps a payload from one release to another", async () => {
    const page = await visit(`${url}2026-01-11/playground.html`);
    await page.getByLabel("Operation").selectOption("CheckoutCreateRequest");
    await page.getByLabel("Payload").fill('{"line_items": [{"item": {"id": "a"}, "quantity": 1}]}');
    await page.getByText('"currency"').waitFor();
    await page.locator(".playground").getByLabel("Release").selectOption(newestRelease());
    await verdictIs(page, "Valid");
    expect(await page.getByLabel("Payload").inputValue()).toContain('"id": "a"');
  });

  test.each(["", "schemas-shopping-checkout.html", "changes.html", "playground.html"])(
    "/%s fits a phone",
    async (path) => {
      const page = await visit(url + path, 375);
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(375);
      const menu = await page.locator(".VPNavBarHamburger").boundingBox();
      expect(menu.x + menu.width).toBeLessThanOrEqual(375);
    },
  );
});

test("a user's own schemas build as static files, and their text stays text", async () => {
  const description = "a | <img src=x onerror=y> {{ 7 * 7 }} `{{ 6 * 6 }}` {.z}";
  const pet = (name: object) => ({ title: "<i>Pet</i> {{ 1 }}", required: ["name"], properties: { name } });
  const folder = tempFolder({
    "one/pet.json": pet({ type: "string" }),
    "two/pet.json": { ...pet({ type: "string", description }), required: ["name", "{{ 5 * 5 }}<b>"] },
  });
  const out = join(folder, "out");
  const build = () =>
    spawnSync(
      process.execPath,
      [
        ...SITE,
        "--source",
        join(folder, "one"),
        "--source",
        join(folder, "two"),
        "--out",
        out,
        "--base",
        "ref",
      ],
      {
        encoding: "utf8",
      },
    );
  expect(build()).toMatchObject({ status: 0 });
  writeFileSync(join(out, "CNAME"), "pets.example");
  expect(build()).toMatchObject({ status: 0 });
  expect(readFileSync(join(out, "CNAME"), "utf8")).toBe("pets.example");
  expect(await runCli(["site", "--out", folder])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("is not empty"),
  });

  const server = createServer(({ url = "" }, response) => {
    const file = join(
      out,
      new URL(url, "http://127.0.0.1").pathname.replace("/ref/", "").replace(/\/$|^$/, "/index.html"),
    );
    response.writeHead(existsSync(file) ? 200 : 404, {
      "content-type": MEDIA_TYPES[extname(file)] ?? "text/plain",
    });
    response.end(existsSync(file) ? readFileSync(file) : "");
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/ref/`;

  const page = await visit(`${url}pet.html`);
  expect(await page.locator("td").nth(3).textContent()).toBe(description.replaceAll("`", ""));
  expect(await page.locator("#app img, #app i, #app b").count()).toBe(0);
  await page.goto(`${url}changes.html`);
  expect(await page.locator(".vp-doc").textContent()).toContain("{{ 5 * 5 }}<b>");
  await page.goto(`${url}playground.html`);
  await verdictIs(page, "Valid");
  await page.getByLabel("Payload").fill('{"name": 1}');
  await verdictIs(page, "2 issues");
  await page.locator(".playground").getByLabel("Release").selectOption("one");
  await verdictIs(page, "1 issue");
});

test("a vendor's site leads with their pages and schemas, and follows a change", async () => {
  const cwd = join(tempFolder(), "wrap");
  await runCli(["init", "extension", "com.example.shopping.wrap", "--out", cwd]);
  writeFileSync(
    join(cwd, "docs/terms.md"),
    "# Terms\n\nSend <token> as {{ 2 + 2 }}.\n\n<script setup>throw 1</script>\n",
  );
  const server = spawn(process.execPath, [...SITE, "--port=0"], { cwd });
  onTestFinished(() => void server.kill());
  const url = await urlOf(server);
  const page = await visit(url);
  const links = await page.locator(".vp-doc :is(li, td) a").allTextContents();
  expect(links.slice(0, 2)).toEqual(["Wrap", "Terms"]);
  expect(links).not.toContain("Order");
  await page.goto(`${url}guide/terms.html`);
  await page.getByText("Send <token> as {{ 2 + 2 }}.").waitFor();
  await page.goto(`${url}playground.html`);
  await verdictIs(page, "Valid");
  await page.getByLabel("Payload").fill('{"line_items": [{"item": {"id": "a"}, "quantity": 1}], "wrap": {}}');
  await verdictIs(page, "1 issue");

  await page.goto("about:blank");
  const restarted = urlOf(server);
  const schema = join(cwd, "schemas/wrap.json");
  writeFileSync(schema, readFileSync(schema, "utf8").replace("The buyer's choice.", "Paper or cloth."));
  expect(await restarted).toBe(url);
  await page.goto(`${url}guide/index.html`);
  await page.getByText("Paper or cloth.").first().waitFor();
});
