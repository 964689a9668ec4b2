import { buildModel, DiagnosticError, schemasFrom } from "@ucp/core";
import { expect, test } from "vitest";
import { emitLanguage } from "./index.js";

const STR = { type: "string" };
const extension = (name: string, properties: unknown) => ({
  name: `com.example.${name}`,
  $defs: { "com.example.order": { allOf: [{ $ref: "order.json" }, { properties, required: [name] }] } },
});

const model = buildModel(
  schemasFrom({
    "order.json": {
      name: "com.example.order",
      required: ["id"],
      properties: {
        id: { ...STR, ucp_request: { create: "omit" } },
        state: { enum: ["open", "shut"] },
        door: { enum: ["open", "shut"] },
        size: { properties: { value: { type: "integer" } } },
        weight: { properties: { value: { type: "integer" } } },
        "dev.ucp.buyer_ip": STR,
        from: { ...STR, format: "date-time" },
      },
      if: { properties: { state: { const: "shut" } } },
      then: { properties: { reason: STR } },
    },
    "gift.json": extension("gift", { gift: STR }),
    "tip.json": extension("tip", { tip: { type: "integer" } }),
  }),
);

async function textOf(lang: string): Promise<string> {
  return (await emitLanguage(model, lang)).files.map(({ text }) => text).join("\n");
}

const DECLARATIONS = {
  python: /(?<=^class )[A-Z]\w*/gm,
  go: /(?<=^type )[A-Z]\w*/gm,
  java: /(?<=^public (?:class|enum) )\w+/gm,
};

test.each(Object.entries(DECLARATIONS))(
  "%s names each type after its place, look-alikes too",
  async (lang, pattern) => {
    const views = ["CreateRequest", "UpdateRequest", "Response"];
    const parts = ["Order#", "Order#Size", "Order#Weight", "Order#WithExtensions", "GiftOrder#", "TipOrder#"];
    const names = views.flatMap((view) => parts.map((part) => part.replace("#", view)));
    expect((await textOf(lang)).match(pattern)?.sort()).toEqual([...names, "OrderDoor", "OrderState"].sort());
  },
);

test("a class has its operation's fields, conditional and dotted ones too", async () => {
  const text = await textOf("python");
  const classOf = (name: string) => text.split(`class ${name}(`)[1]?.split("@dataclass")[0];
  expect(classOf("OrderCreateRequest")).not.toContain("id:");
  expect(classOf("OrderResponse")).toContain("    id: str\n");
  expect(classOf("OrderResponse")).toContain("    reason: str | None = None\n");
  expect(classOf("OrderResponse")).toContain(
    '_keys = {"dev_ucp_buyer_ip": "dev.ucp.buyer_ip", "from_": "from"}',
  );
  expect(classOf("GiftOrderResponse")).toContain("    gift: str\n");
  expect(classOf("OrderResponseWithExtensions")).toContain(
    "    gift: str | None = None\n    tip: int | None = None\n",
  );
});

test.each([
  ["python", "python/models.py", true],
  ["golang", "golang/models.go", true],
  ["java", "java/ucp/models/OrderResponse.java", true],
  ["rust", "rust/models.rs", false],
])("%s writes %s, the same each time", async (lang, path, tested) => {
  const output = await emitLanguage(model, lang);
  expect(output.tested).toBe(tested);
  expect(output.files.find((file) => file.path === path)?.text).toContain("OrderResponse");
  expect(await emitLanguage(model, lang)).toEqual(output);
});

test("an unknown language is refused, with the nearest name", async () => {
  const failure = emitLanguage(model, "pyhton");
  await expect(failure).rejects.toThrow(DiagnosticError);
  await expect(failure).rejects.toThrow('Did you mean "python"?');
});

test("schemas with no object among them give a file with no class", async () => {
  const { files } = await emitLanguage(buildModel(schemasFrom({ "code.json": STR })), "go");
  expect(files[0]?.text).toContain("package ucp");
  expect(files[0]?.text).not.toMatch(DECLARATIONS.go);
});
