import { catalogFaults } from "./catalog.js";
import { errorFaults } from "./errors.js";
import type { Fault } from "./fault.js";
import { profileFaults } from "./profile.js";
import { responseFaults } from "./responses.js";
import { stateFaults } from "./state.js";
import { trustFaults } from "./trust.js";

export const FAULTS: readonly Fault[] = [
  ...profileFaults,
  ...responseFaults,
  ...errorFaults,
  ...catalogFaults,
  ...stateFaults,
  ...trustFaults,
];
