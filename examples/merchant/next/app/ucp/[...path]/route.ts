import { business } from "../../../business.js";

export const GET = business.fetch;
export const POST = business.fetch;
export const PUT = business.fetch;
