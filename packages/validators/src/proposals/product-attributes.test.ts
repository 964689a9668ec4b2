import {
  catalogLookupGetProductResponse,
  catalogLookupResponse,
  catalogSearchRequest,
  catalogSearchResponse,
} from "@ucp/validators/2026-04-08";
import { expect, test } from "vitest";
import { product } from "../../../protocol/src/payloads.test-util.js";
import { attributesOf, productAttributes } from "./product-attributes.js";

const ucp = { version: "2026-04-08" };
const battery = { name: "Battery life", value: "22", numeric_value: 22, unit: "hours" };

test.each([
  [undefined, true],
  [battery, true],
  [{ name: "Size", value: "6-7" }, true],
  [{ name: "Size", value: "6.1", numeric_value: 6.1 }, true],
  [{ name: "Size", value: "6-7", unit: "hands" }, true],
  [{ name: "Size" }, false],
  [{ value: "6" }, false],
  [{ name: "Size", value: 6 }, false],
  [{ ...battery, numeric_value: "22" }, false],
])("%j is valid on products and variants of every catalog response: %s", (attribute, valid) => {
  const fields = attribute ? { attributes: [attribute] } : {};
  const inputs = [{ id: "sku_1" }];
  for (const one of [product(fields, { inputs }), product({}, { inputs, ...fields })]) {
    expect(catalogSearchResponse.with(productAttributes).is({ ucp, products: [one] })).toBe(valid);
    expect(catalogLookupResponse.with(productAttributes).is({ ucp, products: [one] })).toBe(valid);
    expect(catalogLookupGetProductResponse.with(productAttributes).is({ ucp, product: one })).toBe(valid);
  }
});

test("requests do not change", () =>
  expect(catalogSearchRequest.with(productAttributes)).toBe(catalogSearchRequest));

test("a phone's variant inherits its product's facts, and wins where both state one", () => {
  const storage = (value: number) => ({
    name: "Storage",
    value: `${value}`,
    numeric_value: value,
    unit: "GB",
  });
  const phone = { attributes: [battery, storage(128)] };
  expect(attributesOf(phone, { attributes: [storage(256)] })).toEqual([battery, storage(256)]);
  expect(attributesOf(phone, {})).toEqual(phone.attributes);
});
