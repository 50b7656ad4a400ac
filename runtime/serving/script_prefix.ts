/** Puts code before a worker's script, without changing its address, its line numbers or its strict mode. */
import type { ResourceResponse } from "../shell/mod.ts";
import { type Edit, respondEdited } from "./edited_response.ts";
import type { Respond } from "./responses.ts";

const BYTE_ORDER_MARK = "\xef\xbb\xbf";
/** Matches `"use strict"` after any comments. It only has effect as a script's first statement. */
const USE_STRICT = /^(?:\s|(?:\/\/|#!).*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*(["'])use strict\1/;

function prefixEdit(text: string, code: string): Edit {
  const start = text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
  const script = text.slice(start).replaceAll("\r", "\n");
  const prefix = USE_STRICT.test(script) ? `"use strict";${code}` : code;
  // A `#!` line is a comment only at the very start.
  return { start, end: start, text: script.startsWith("#!") ? `${prefix}//` : prefix };
}

/** `code` is whole statements on one line. */
export function respondPrefixed(response: ResourceResponse, code: string, respond: Respond): void {
  if (response.status === 200) respondEdited(response, (text) => [prefixEdit(text, code)], respond);
  else respond(response);
}
