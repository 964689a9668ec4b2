// Written from the model by scripts/update-plans.ts. Do not edit.
import type { Plan } from "./plan.js";

export const PLANS: Record<string, Record<"checkout" | "cart", Plan>> = {
  "2026-04-08": {
    checkout: {
      omit: [
        "ap2",
        "cart_id",
        "continue_url",
        "currency",
        "expires_at",
        "id",
        "links",
        "messages",
        "order",
        "status",
        "totals",
        "ucp",
      ],
      members: {
        discounts: { omit: ["applied"] },
        fulfillment: {
          omit: ["available_methods"],
          members: {
            methods: { each: { members: { groups: { each: { omit: ["line_item_ids", "options"] } } } } },
          },
        },
        line_items: {
          each: { omit: ["totals"], members: { item: { omit: ["image_url", "price", "title"] } } },
        },
      },
    },
    cart: {
      omit: ["continue_url", "currency", "expires_at", "links", "messages", "totals", "ucp"],
      members: {
        discounts: { omit: ["applied"] },
        line_items: {
          each: { omit: ["totals"], members: { item: { omit: ["image_url", "price", "title"] } } },
        },
      },
    },
  },
  "2026-08-25": {
    checkout: {
      omit: [
        "actions",
        "ap2",
        "cart_id",
        "continue_url",
        "currency",
        "expires_at",
        "id",
        "links",
        "loyalty",
        "messages",
        "order",
        "policies",
        "status",
        "totals",
        "ucp",
      ],
      members: {
        buyer: {
          members: {
            consent: {
              each: {
                omit: ["description", "links"],
                members: { segments: { each: { omit: ["description", "links"] } } },
              },
            },
          },
        },
        discounts: { omit: ["applied"] },
        fulfillment: {
          omit: ["available_methods"],
          members: {
            methods: {
              each: {
                omit: ["destinations"],
                members: { groups: { each: { omit: ["line_item_ids", "options"] } } },
                cases: [
                  {
                    tag: "type",
                    value: "shipping",
                    plan: {
                      members: {
                        destinations: {
                          each: {
                            cases: [
                              {
                                tag: "type",
                                value: "business_location",
                                plan: { omit: ["address", "name"] },
                              },
                            ],
                          },
                        },
                        groups: { each: { omit: ["line_item_ids", "options"] } },
                      },
                    },
                  },
                ],
              },
            },
          },
        },
        line_items: {
          each: {
            omit: ["totals"],
            members: { item: { omit: ["image_url", "price", "title", "unit_price"] } },
          },
        },
        payment: { omit: ["terms"] },
      },
    },
    cart: {
      omit: [
        "actions",
        "continue_url",
        "currency",
        "expires_at",
        "id",
        "links",
        "loyalty",
        "messages",
        "policies",
        "totals",
        "ucp",
      ],
      members: {
        buyer: {
          members: {
            consent: {
              each: {
                omit: ["description", "links"],
                members: { segments: { each: { omit: ["description", "links"] } } },
              },
            },
          },
        },
        discounts: { omit: ["applied"] },
        line_items: {
          each: {
            omit: ["totals"],
            members: { item: { omit: ["image_url", "price", "title", "unit_price"] } },
          },
        },
      },
    },
  },
};
