/** The runtime answers the usual cases without a library. Each answer must be the one that the library gives. */
import assert from "node:assert/strict";
import fc from "fast-check";
import sniffEncoding from "html-encoding-sniffer";
import mime from "mime";
import { LATE_LIBRARIES, lateLibrary, libraryFile, loadLibrariesFrom } from "../../common/libraries/mod.ts";
import { declaredHtmlEncoding } from "../../common/text/encoding.ts";
import { libraryBundles } from "../../compiler/engine/runtime_bundle.ts";
import { contentTypeOf, mimeTypeOf, USUAL_TYPES } from "../../runtime/serving/content_type.ts";
import { tempFolder, writeFiles } from "../support/files.ts";

const bytesOf = (text) => new TextEncoder().encode(text);

Deno.test("an ordinary page is served with no library, and each library loads from an app's resources", async () => {
  using resources = tempFolder();
  loadLibrariesFrom(() => resources.path);
  const page = bytesOf('<!doctype html><meta name="viewport" content="width=device-width"><meta charset="UTF-8" />');
  assert.equal(contentTypeOf("index.html", () => page), "text/html; charset=utf-8");
  assert.throws(() => mimeTypeOf("a.pdf"), /This app is damaged: ".*mime-lite.cjs" cannot be read/);

  writeFiles(resources.path, Object.fromEntries(await libraryBundles()));
  assert.deepEqual(["a.pdf", "a.psd", "a.unheard-of"].map(mimeTypeOf), [
    "application/pdf",
    "image/vnd.adobe.photoshop",
    undefined,
  ]);
  assert.equal(declaredHtmlEncoding(bytesOf('<meta charset="Shift_JIS">')), "shift_jis");
  assert.equal(lateLibrary("ignore")().add("*.log").ignores("a.log"), true);
  assert.equal(new Set(LATE_LIBRARIES.map(libraryFile)).size, LATE_LIBRARIES.length);
});

Deno.test("the usual media types are the registry's", () => {
  assert.deepEqual([...USUAL_TYPES], [...USUAL_TYPES.keys()].map((extension) => [extension, mime.getType(extension)]));
});

Deno.test("a meta element declares what the standard's algorithm finds in it", async () => {
  using resources = tempFolder(Object.fromEntries(await libraryBundles()));
  loadLibrariesFrom(() => resources.path);
  const attribute = fc.constantFrom(
    ...['charset="utf-8"', "charset='UTF-8'", "charset=utf-8", "charset=utf-8/", 'charset="latin1"', 'name="a"'],
    ...['http-equiv="Content-Type"', 'content="text/html; charset=utf-8"', 'content="text/html;charset=euc-kr"'],
  );
  const element = fc.tuple(fc.array(attribute, { maxLength: 3 }), fc.constantFrom(">", "/>", " />", " >"))
    .map(([attributes, end]) => bytesOf(`<meta ${attributes.join(" ")}${end}`));
  fc.assert(
    fc.property(element, (bytes) => {
      const expected = sniffEncoding(bytes, { defaultEncoding: "" }).toLowerCase() || undefined;
      assert.equal(declaredHtmlEncoding(bytes), expected);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
