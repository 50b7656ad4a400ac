import assert from "node:assert/strict";
import { join } from "node:path";
import { listFiles } from "../../compiler/host/folders.ts";
import { string } from "../../runtime/macos/declarations/values.ts";
import "../../runtime/macos/mod.ts";
import { block } from "../../runtime/macos/objc/blocks.ts";
import { DECLARED } from "../../runtime/macos/objc/declare.ts";
import { C_FUNCTIONS } from "../../runtime/macos/objc/runtime.ts";
import { BOOL, double, id, idOrNil, int, point, uint, VOID } from "../../runtime/macos/objc/types.ts";
import { PROJECT } from "../support/files.ts";
import { declarationProblems } from "./compare.ts";
import { directBindings } from "./direct_bindings.ts";
import { functions } from "./metadata.ts";
import { appleMethod } from "./methods.ts";
import { NEWER_THAN_MACOS_12 } from "./unlisted.ts";

const SHELL = join(PROJECT, "runtime/macos");
const sources = listFiles(SHELL).map((file) => [file, Deno.readTextFileSync(join(SHELL, file))]);

Deno.test("every class, selector, type and constant of the macOS shell is as Apple declares it", () => {
  assert(DECLARED.classes.length > 20 && DECLARED.protocols.length > 3);
  assert.deepEqual(declarationProblems(DECLARED, C_FUNCTIONS), []);
});

Deno.test("the C library's functions that only a Mac has are as Apple declares them", () => {
  const bindings = directBindings();
  for (const name of ["copyfile", "renamex_np"]) {
    const ours = bindings[name].map(({ native }) => native === "buffer" ? "pointer" : native);
    assert.deepEqual(ours, functions().get(name)().map(({ kind }) => kind), name);
  }
});

Deno.test("only the declaring code can send a message or look up a symbol", () => {
  const raw = sources.filter(([file, text]) =>
    !file.startsWith("objc/") && /\b(rawFunction|system|dlopen)\(|\bobjc\./.test(text)
  );
  assert.deepEqual(raw.map(([file]) => file), []);
});

Deno.test("the list of newer methods names methods that exist", () => {
  assert.deepEqual([...NEWER_THAN_MACOS_12].filter((key) => !appleMethod(...key.split(" "))), []);
});

Deno.test("the comparison rejects each kind of wrong declaration", async (t) => {
  const method = (name, selector, signature) => ({ classes: [{ name, methods: { [selector]: signature } }] });
  const cases = {
    "a misspelt selector": method("NSWindow", "setTittle:", [VOID, string]),
    "a misspelt class": method("NSWindo", "setTitle:", [VOID, string]),
    "a selector of another class": method("NSMenu", "center", [VOID]),
    "an instance method as a class method": method("NSWindow", "+center", [VOID]),
    "an integer for a double": method("NSStatusBar", "statusItemWithLength:", [id, int]),
    "a double for an integer": method("NSMenuItem", "setTag:", [VOID, double]),
    "a signed count": method("NSArray", "count", [int]),
    "a string for a URL": method("NSURLRequest", "+requestWithURL:", [id, string]),
    "nil for a required object": method("NSView", "addSubview:", [VOID, idOrNil]),
    "a missing argument": method("NSWindow", "zoom:", [VOID]),
    "the wrong struct": method("NSWindow", "frame", [point]),
    "a variadic method": method("NSString", "+stringWithFormat:", [id, id]),
    "a wrong block": method("NSAlert", "beginSheetModalForWindow:completionHandler:", [VOID, id, block(BOOL)]),
    "an unguarded newer method": method("WKWebView", "setInspectable:", [VOID, BOOL]),
    "a wrong delegate result": {
      protocols: [{ name: "NSWindowDelegate", methods: { "windowShouldClose:": [uint, id] } }],
    },
    "a misspelt action": { actions: [{ owner: "NSText", selector: "selectall:" }] },
    "a wrong enum value": { enums: [{ name: "NSBackingStoreType", members: { Buffered: 1 } }] },
    "a wrong constant": { constants: { NSUTF8StringEncoding: 8 } },
    "a misspelt variable": { objects: ["NSRunLoopCommonMode"] },
  };
  const nothing = { classes: [], protocols: [], actions: [], enums: [], constants: {}, objects: [] };
  for (const [name, declared] of Object.entries(cases)) {
    await t.step(name, () => assert.equal(declarationProblems({ ...nothing, ...declared }, {}).length, 1));
  }
});
