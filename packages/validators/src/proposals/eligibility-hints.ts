import { instrumentsOf } from "@ucp/protocol/declarations/registry";
import { firstIssues, type Issue } from "@ucp/protocol/json/issue";
import { Node } from "@ucp/protocol/json/node";

export * from "#generated/proposals/eligibility-hints";

// A BIN is the shortest part of a card number that a hint must not hold.
const SENSITIVE = /\d(?:[ -]?\d){5}|\w@\w/;

/**
 * Finds hints that look like a card number, a BIN or an email address. When completing, pass the programs
 * that the instrument really qualifies for, and each other hint gives `invalid_eligibility_hint`.
 */
export function checkEligibilityHints(
  checkout: unknown,
  qualifiesFor?: (instrument: Readonly<Record<string, unknown>>) => readonly string[],
): Issue[] {
  return firstIssues(
    instrumentsOf(new Node(checkout)).flatMap((instrument) => {
      const hints = instrument.at("eligibility_hints").items();
      const earned =
        hints.length > 0 ? qualifiesFor?.(instrument.value as Record<string, unknown>) : undefined;
      return hints.flatMap((hint) => hintIssues(hint, earned));
    }),
  );
}

/** No message repeats the hint, which may be the very data that must not travel. */
function hintIssues(hint: Node, earned: readonly string[] | undefined): Issue[] {
  const { text = "" } = hint;
  if (SENSITIVE.test(text)) {
    return [
      hint.issue("eligibility_hint_sensitive", "A hint names a program, and holds no card or personal data."),
    ];
  }
  if (!earned || earned.includes(text)) return [];
  return [hint.issue("invalid_eligibility_hint", "The instrument does not qualify for this program.")];
}
