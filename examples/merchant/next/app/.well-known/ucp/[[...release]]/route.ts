import { business } from "../../../../business.js";

export const GET = business.fetch;
