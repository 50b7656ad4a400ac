import assert from "node:assert/strict";
import fc from "fast-check";
import { SiteArchive } from "../../../common/site/archive.ts";
import { writeSiteArchive } from "../../../compiler/site/archive.ts";
import { tempFolder } from "../../support/files.ts";

Deno.test("a site's archive finds each of its names and no other, in whatever order they were given", async () => {
  using folder = tempFolder({ content: "abc" });
  // The last two sort differently as UTF-16 and as UTF-8.
  const letter = fc.constantFrom("a", "B", "/", ".", "é", "e\u0301", "\uFEFF", "\uFF21", "😀");
  const name = fc.string({ unit: letter, minLength: 1, maxLength: 4 });
  let count = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.uniqueArray(name, { maxLength: 40 }),
      fc.array(name),
      fc.boolean(),
      async (names, others, isZip64) => {
        const path = folder.at(`${count++}.zip`);
        const files = names.map((sitePath) => ({ sitePath, diskPath: folder.at("content"), size: 3 }));
        await writeSiteArchive(path, files, { zip64From: isZip64 ? 0 : undefined });
        using archive = new SiteArchive(path);
        const listed = new Map(archive.entries());
        assert.deepEqual([...listed.keys()], names.toSorted());
        for (const each of [...names, ...others]) assert.deepEqual(archive.find(each), listed.get(each));
      },
    ),
    { seed: 1, numRuns: 100 },
  );
});
