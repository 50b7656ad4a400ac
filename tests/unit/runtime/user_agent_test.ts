import assert from "node:assert/strict";
import { safariVersionOf } from "../../../runtime/macos/app/user_agent.ts";

Deno.test("the user agent names the Safari that has the system's WebKit, and never a later one", () => {
  const cases = {
    "17612.1.29.41.4": "15.0",
    "17613.3.9.1.16": "15.6",
    "19618.2.12.11.6": "17.5",
    "20621.3.11.11.3": "18.6",
    "21622.1.22.11.14": "26.0",
    "23640.4.1": "26.0",
    "": "15.0",
  };
  assert.deepEqual(Object.keys(cases).map(safariVersionOf), Object.values(cases));
});
