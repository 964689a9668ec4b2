import { type CodePoints, LAST_CODE_POINT, overlap } from "./code-points.js";
import { parsePattern, type Term } from "./syntax.js";

/** How the time of a backtracking engine can grow with the text. `unknown` includes polynomial growth. */
export type Growth = "linear" | "unknown" | "exponential";

/** One character of the pattern. A state that can follow in two ways is listed twice. */
interface State {
  readonly id: number;
  readonly set: CodePoints;
  readonly next: State[];
}

interface Fragment {
  readonly first: readonly State[];
  readonly last: readonly State[];
  /** In how many ways it matches nothing, counted up to two. */
  readonly empty: number;
}

const NOTHING: Fragment = { first: [], last: [], empty: 1 };
/** `^` reads a character of its own that stands before the text. */
const START = -1;
const MAX_STEPS = 500_000;
const MAX_EXACT_COPIES = 64;
const MAX_OPTIONAL_COPIES = 4;

/**
 * A backtracking engine tries every path through a pattern. If no two paths reach one state on the same text,
 * that is linear. If two paths lead from a state back to itself, their number doubles with each round.
 */
export function growthOf(source: string): Growth {
  try {
    const automaton = new Automaton();
    const search = automaton.state([[START, LAST_CODE_POINT]]);
    search.next.push(search, ...automaton.fragmentOf(parsePattern(source)).first);
    if (!automaton.rejoins(search, () => true)) return automaton.isExact ? "linear" : "unknown";
    const doubles = (state: State): boolean => automaton.rejoins(state, (end) => end === state);
    return automaton.states.some(doubles) ? "exponential" : "unknown";
  } catch (thrown) {
    if (thrown instanceof RangeError) return "unknown";
    throw thrown;
  }
}

class Automaton {
  readonly states: State[] = [];
  /** Whether the states show all the work that the engine does. */
  isExact = true;
  #steps = 0;

  state(set: CodePoints): State {
    const state = { id: this.states.length, set, next: [] };
    this.states.push(state);
    return state;
  }

  fragmentOf(term: Term): Fragment {
    this.#spend(1);
    switch (term.kind) {
      case "characters":
        return this.#reading(term.set);
      case "anchor":
        return term.text === "^" ? this.#reading([[START, START]]) : NOTHING;
      case "sequence":
        return term.terms.reduce((left, right) => this.#join(left, this.fragmentOf(right)), NOTHING);
      case "choice":
        return this.#either(term.terms.map((branch) => this.fragmentOf(branch)));
      case "repeat":
        return this.#repeat(term.term, term.min, term.max);
      case "lookahead":
        return { ...NOTHING, first: this.fragmentOf(term.term).first };
      default:
        this.isExact = false;
        return NOTHING;
    }
  }

  /** Whether two different paths from a state read the same text and end together in one that `isEnd`. */
  rejoins(start: State, isEnd: (state: State) => boolean): boolean {
    const queue: [State, State, boolean][] = [[start, start, false]];
    const seen = new Set<number>();
    for (const [left, right, hasParted] of queue) {
      this.#spend(left.next.length * right.next.length);
      for (const [i, one] of left.next.entries()) {
        for (const [j, other] of right.next.entries()) {
          const isParted = hasParted || i !== j;
          const key = (one.id * this.states.length + other.id) * 2 + Number(isParted);
          if (seen.has(key) || !overlap(one.set, other.set)) continue;
          if (isParted && one === other && isEnd(one)) return true;
          seen.add(key);
          queue.push([one, other, isParted]);
        }
      }
    }
    return false;
  }

  #reading(set: CodePoints): Fragment {
    const only = [this.state(set)];
    return { first: only, last: only, empty: 0 };
  }

  #either(parts: readonly Fragment[]): Fragment {
    const empty = parts.reduce((sum, part) => sum + part.empty, 0);
    // Each such choice doubles the paths, even where no character follows to show it.
    if (empty > 1) this.isExact = false;
    return {
      first: parts.flatMap(({ first }) => first),
      last: parts.flatMap(({ last }) => last),
      empty: Math.min(2, empty),
    };
  }

  #join(left: Fragment, right: Fragment): Fragment {
    this.#link(left, right);
    const times = (states: readonly State[], count: number): State[] => Array(count).fill(states).flat();
    const first = [...left.first, ...times(right.first, left.empty)];
    const last = [...right.last, ...times(left.last, right.empty)];
    this.#spend(first.length + last.length);
    return { first, last, empty: Math.min(2, left.empty * right.empty) };
  }

  #link({ last }: Fragment, { first }: Fragment): void {
    this.#spend(last.length * first.length);
    for (const state of last) state.next.push(...first);
  }

  /** A large count is taken for a loop, which has every path that the count has. */
  #repeat(term: Term, min: number, max: number): Fragment {
    if (max > (min === max ? MAX_EXACT_COPIES : MAX_OPTIONAL_COPIES)) {
      const body = this.fragmentOf(term);
      if (body.empty > 0 && min > 1) this.isExact = false;
      this.#link(body, body);
      return min === 0 ? { ...body, empty: 1 } : body;
    }
    let rest = NOTHING;
    for (let copy = max; copy > 0; copy--) {
      rest = this.#join(this.fragmentOf(term), rest);
      if (copy > min) rest = { ...rest, empty: 1 };
    }
    return rest;
  }

  #spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps > MAX_STEPS) throw new RangeError("The pattern is too large to analyse.");
  }
}
