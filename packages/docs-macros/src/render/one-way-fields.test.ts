import { expect, test } from "vitest";
import { render, rowsIn, STR } from "../docs.test-util.js";

const properties = { id: { ...STR, readOnly: true }, pin: { ...STR, writeOnly: true }, label: STR };

test.each([
  ["", ["id", "pin", "label"]],
  [", op='create', direction='request'", ["pin", "label"]],
  [", direction='response'", ["id", "label"]],
])("schema_fields('card'%s) has the fields that travel that way", (view, names) => {
  for (const more of [{}, { name: "com.example.card" }]) {
    const { text } = render(`{{ schema_fields('card', 'page'${view}) }}`, {
      "card.json": { properties, ...more },
    });
    expect(
      rowsIn(text)
        .map(([name]) => name.replaceAll("`", ""))
        .sort(),
    ).toEqual(names.toSorted());
  }
});
