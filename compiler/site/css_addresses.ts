/** Finds the addresses in a style sheet or a `style` attribute, and replaces them. */
import { TokenType } from "@csstools/css-tokenizer";
import { INPUT_LIMITS } from "../input/limits.ts";
import { cssTokens } from "./css_tokens.ts";

/** CSS that does not match this holds no address. A backslash may be an escape within one of the names. */
const MAY_HOLD_ADDRESS = /url\(|image-set\(|@import|\\/i;
const IMAGE_SETS = ["image-set", "-webkit-image-set"];

export interface CssAddress {
  /** The address with its escapes resolved. Long embedded data is cut short. */
  url: string;
  /** A `string` is any other quoted text. A browser loads nothing for it, though a script may. */
  kind: "style sheet" | "font" | "file" | "string";
  /** The offsets of the whole `url()`, or of a string with its quotes. */
  start: number;
  end: number;
}

/** A function, bracket or block that is open. */
interface Scope {
  closer: TokenType;
  /** A function's name, in lower case. */
  name?: string;
  isInFontFace: boolean;
  start: number;
  /** The address, if this scope is a `url()` that holds a string. */
  address?: CssAddress;
}

const CLOSERS: Partial<Record<TokenType, TokenType>> = {
  [TokenType.Function]: TokenType.CloseParen,
  [TokenType.OpenParen]: TokenType.CloseParen,
  [TokenType.OpenSquare]: TokenType.CloseSquare,
  [TokenType.OpenCurly]: TokenType.CloseCurly,
};

/** Every address and string, in order, as far as the limit on nesting. */
export function cssAddressesAndStrings(css: string): CssAddress[] {
  const found: CssAddress[] = [];
  const scopes: Scope[] = [];
  /** The at-rule whose block or semicolon has yet to come, and whether it has had an address. */
  let prelude: { name: string; hasAddress: boolean } | undefined;

  function kindOf(isUrl: boolean): CssAddress["kind"] | undefined {
    if (prelude) {
      // In an at-rule's prelude only @import loads an address. One in @namespace or @supports is never loaded.
      const isSheet = prelude.name === "@import" && !prelude.hasAddress;
      prelude.hasAddress = true;
      return isSheet ? "style sheet" : undefined;
    }
    if (!isUrl && !IMAGE_SETS.includes(scopes.at(-1)?.name ?? "")) return "string";
    return scopes.at(-1)?.isInFontFace ? "font" : "file";
  }

  for (const { token, start, end } of cssTokens(css)) {
    const [type] = token;
    const scope = scopes.at(-1);
    const closer = CLOSERS[type];
    if (token[0] === TokenType.URL || token[0] === TokenType.String) {
      const urlFunction = scope?.name === "url" && !scope.address ? scope : undefined;
      const kind = kindOf(type === TokenType.URL || urlFunction !== undefined);
      if (!kind) continue;
      const address = { url: token[4].value.trim(), kind, start: urlFunction?.start ?? start, end };
      if (urlFunction) urlFunction.address = address;
      found.push(address);
    } else if (token[0] === TokenType.AtKeyword) {
      prelude = { name: `@${token[4].value.toLowerCase()}`, hasAddress: false };
    } else if (closer) {
      const name = token[0] === TokenType.Function ? token[4].value.toLowerCase() : undefined;
      const isInFontFace = scope?.isInFontFace || prelude?.name === "@font-face";
      scopes.push({ closer, name, isInFontFace, start });
    } else if (type === scope?.closer) {
      if (scope.address) scope.address.end = end;
      scopes.pop();
    }
    if (type === TokenType.Semicolon || type === TokenType.OpenCurly || type === TokenType.CloseCurly) {
      prelude = undefined;
    }
    if (scopes.length > INPUT_LIMITS.nesting) break;
  }
  return found;
}

export type LoadedAddress = CssAddress & { kind: Exclude<CssAddress["kind"], "string"> };

/** Lists the addresses that a browser would load, in order. */
export function cssAddresses(css: string): LoadedAddress[] {
  if (!MAY_HOLD_ADDRESS.test(css)) return [];
  return cssAddressesAndStrings(css).filter((address): address is LoadedAddress => address.kind !== "string");
}

/** `replace` gives the CSS to put in an address's place, or nothing to leave it as it is. */
export function replaceCssAddresses(css: string, replace: (address: LoadedAddress) => string | undefined): string {
  let result = "";
  let done = 0;
  for (const address of cssAddresses(css)) {
    const replacement = address.start < done ? undefined : replace(address);
    if (replacement === undefined) continue;
    // In `@import"a.css"` only the quote ends the name.
    const separator = /[\w-]/.test(css.charAt(address.start - 1)) ? " " : "";
    result += css.slice(done, address.start) + separator + replacement;
    done = address.end;
  }
  return result + css.slice(done);
}
