/** The operations with a body that the protocol itself defines, whether or not an annotation names them. */
export const WRITE_OPERATIONS: readonly string[] = ["create", "update", "complete"];

export const OPERATIONS: readonly string[] = WRITE_OPERATIONS.toSpliced(1, 0, "read");

export const PARTIES = {
  request: { sender: "platform", receiver: "business" },
  response: { sender: "business", receiver: "platform" },
} as const;
