/** Splits CSS into tokens, with little memory for text of any size. */
import { type CSSToken, tokenizer } from "@csstools/css-tokenizer";

/** Matches embedded data, which is cut short because the tokenizer takes some forty bytes for each character. */
const LONG_RUN = /(?<![\w+/=%])[\w+/=%]{2048}[\w+/=%]*/g;
/** Only a run's ends can belong to an escape, a comment's mark or a function's name. */
const KEPT_AT_EACH_END = 32;

export interface PlacedToken {
  /** The token's value lacks the middle of any embedded data, and its own positions are in the shortened text. */
  token: CSSToken;
  /** The token's offsets in the original text. */
  start: number;
  end: number;
}

export function* cssTokens(css: string): Generator<PlacedToken> {
  /** Where each cut is in the shortened text, and how much has been cut up to there. */
  const cuts: { at: number; total: number }[] = [];
  const shortened = css.replace(LONG_RUN, (run, index) => {
    const before = cuts.at(-1)?.total ?? 0;
    cuts.push({ at: index - before + KEPT_AT_EACH_END, total: before + run.length - 2 * KEPT_AT_EACH_END });
    return run.slice(0, KEPT_AT_EACH_END) + run.slice(-KEPT_AT_EACH_END);
  });
  const { nextToken, endOfFile } = tokenizer({ css: shortened });
  let passed = 0;
  let start = 0;
  while (!endOfFile()) {
    const token = nextToken();
    const [, , , last] = token;
    while (passed < cuts.length && cuts[passed].at <= last) passed++;
    const end = last + 1 + (passed > 0 ? cuts[passed - 1].total : 0);
    yield { token, start, end };
    start = end;
  }
}
