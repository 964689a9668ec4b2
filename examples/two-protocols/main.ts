import { createServer } from "node:http";
import { toNodeHandler } from "@ucp/server/node";
import { createTwoProtocolShop } from "./shop.js";

const port = Number(process.env.PORT ?? 8787);
const shop = createTwoProtocolShop(`http://127.0.0.1:${port}`, new Map([["test_key", "demo-agent"]]));

createServer(toNodeHandler(shop)).listen(port, "127.0.0.1", () => console.log(shop.url));
