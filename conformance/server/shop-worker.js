import { createShop } from "../../examples/merchant/shop.js";

const deliveries = [];

// Made while the module loads, as a Worker's author would, where Workers allow no I/O and no randomness.
const business = createShop({
  url: "https://shop.example",
  keys: [KEYS.shop],
  requireSignature: true,
  // Without a client of its own, the server refuses names that are kept for examples.
  fetch,
  onExchange: ({ cause }) => cause && console.error(`${cause}`),
});
const { sendOrderEvent } = business;
business.sendOrderEvent = (...given) => {
  deliveries.push(sendOrderEvent(...given));
  return deliveries.at(-1);
};

export default {
  async fetch(request) {
    const response = await business.fetch(request);
    // So that the event has arrived when the purchase returns.
    await Promise.all(deliveries.splice(0));
    return response;
  },
};
