import { type Fault, isSamePath } from "./trace.js";
import { listAll, quote } from "./wording.js";

function isInside({ path }: Fault, outer: Fault): boolean {
  return path.length > outer.path.length && outer.path.every((step, index) => step === path[index]);
}

function explains(cause: Fault, fault: Fault): boolean {
  // What lies under a name that is not allowed does not matter.
  if (cause.code === "propertyNames") return isInside(fault, cause);
  if (!fault.causes || !isInside(cause, fault)) return false;
  // Entries are miscounted because one of them, or the member that tells them apart, is broken.
  const member = cause.path[fault.path.length + 1];
  return member === undefined || fault.causes.includes(member as string);
}

function isInEmptyObject({ code, value }: Fault): boolean {
  return code === "required" && Object.keys(value as object).length === 0;
}

/** Leaves one fault for each mistake. An empty object is one mistake, however many fields it lacks. */
export function rootCauses(faults: Fault[]): Fault[] {
  if (faults.length === 1 && !faults.some(isInEmptyObject)) return faults;
  const kept = faults.filter((fault) => !faults.some((cause) => explains(cause, fault)));
  return kept.flatMap((fault) => {
    if (!isInEmptyObject(fault)) return fault;
    const path = fault.path.slice(0, -1);
    const missing = kept.filter(
      (other) => isInEmptyObject(other) && isSamePath(other.path.slice(0, -1), path),
    );
    if (missing[0] !== fault) return [];
    const names = listAll(
      missing.map((other) => quote(other.path.at(-1))),
      "and",
    );
    return {
      ...fault,
      path,
      message: `Missing required field${missing[1] ? "s" : ""} ${names}: the object is empty.`,
    };
  });
}
