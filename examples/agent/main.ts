import { connect } from "@ucp/client";
import { buy } from "./agent.js";

const url = process.argv[2] ?? "http://127.0.0.1:8787";
// A business in development accepts its own profile. A real agent hosts one.
const shop = await connect(url, { profileUrl: process.env.PROFILE_URL ?? `${url}/.well-known/ucp` });
const { status, order, continue_url: continueUrl } = await buy(shop, "tea", 2000);
console.log(status, order?.permalink_url ?? continueUrl ?? "");
