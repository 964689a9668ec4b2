/** Inclusive ranges in rising order, which neither overlap nor touch. */
export type CodePoints = readonly (readonly [first: number, last: number])[];

export const LAST_CODE_POINT = 0x10ffff;

export function union(ranges: CodePoints): CodePoints {
  const merged: [number, number][] = [];
  for (const [first, last] of ranges.toSorted(([left], [right]) => left - right)) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

export function complement(ranges: CodePoints): CodePoints {
  const gaps: [number, number][] = [];
  let next = 0;
  for (const [first, last] of ranges) {
    if (first > next) gaps.push([next, first - 1]);
    next = last + 1;
  }
  return next > LAST_CODE_POINT ? gaps : [...gaps, [next, LAST_CODE_POINT]];
}

export function overlap(left: CodePoints, right: CodePoints): boolean {
  for (let [i, j] = [0, 0]; ; ) {
    const [one, other] = [left[i], right[j]];
    if (!one || !other) return false;
    if (one[1] < other[0]) i++;
    else if (other[1] < one[0]) j++;
    else return true;
  }
}

const classes = new Map<string, CodePoints>();

/** What an escape such as `\d` or `\p{L}` matches. The engine is asked, so that the answer is always its own. */
export function codePointsOf(name: string): CodePoints {
  let ranges = classes.get(name);
  if (!ranges) {
    const expression = new RegExp(name, "u");
    const last = name === "\\s" ? 0xfeff : name.startsWith("\\p") ? LAST_CODE_POINT : 0x7f;
    const found: [number, number][] = [];
    for (let code = 0; code <= last; code++) {
      if (expression.test(String.fromCodePoint(code))) found.push([code, code]);
    }
    ranges = union(found);
    classes.set(name, ranges);
  }
  return ranges;
}
