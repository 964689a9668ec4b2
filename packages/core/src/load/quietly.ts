/** The sets that are being read only to answer a question, which must not add to their diagnostics. */
export const muted = new WeakSet<object>();

export function quietly<T>(set: object, job: () => T): T {
  muted.add(set);
  try {
    return job();
  } finally {
    muted.delete(set);
  }
}
