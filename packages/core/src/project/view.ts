export type Direction = "request" | "response";

/** One way of reading an annotated schema: a direction and a lower-case operation. */
export interface View {
  readonly direction: Direction;
  readonly op: string;
}

export const RESPONSE: View = { direction: "response", op: "read" };

export function requestView(op: string): View {
  return { direction: "request", op };
}

export function viewKey({ direction, op }: View): string {
  return `${op}_${direction}`;
}

/** The view that a container's `{op}_{direction}` key stands for. */
export function viewOfShape(name: string): View | undefined {
  const [, op, direction] = /^(.+)_(request|response)$/.exec(name) ?? [];
  return op === undefined ? undefined : { direction: direction as Direction, op };
}
