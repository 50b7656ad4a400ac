import assert from "node:assert/strict";
import { decode } from "fast-png";
import { pngsInIcns } from "../../../compiler/icon/icns.ts";
import { makeIcon } from "../../../compiler/icon/mod.ts";
import { resolveSettings } from "../../../compiler/settings/mod.ts";
import { tempFolder, writeFiles } from "../../support/files.ts";
import { output } from "../../support/process.ts";
import { recordingReporter } from "../../support/settings.ts";

const RED = [255, 0, 0, 255];
const BLUE = [0, 0, 255, 255];
const square = (colour) =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8"><path d="M0 0h8v8H0z" fill="${colour}"/></svg>`;

/** Draws the icon of `folder`'s site. `at` gives the colour at a point of its largest image. */
async function iconOf(folder, flags = {}) {
  const reporter = recordingReporter();
  const icns = await makeIcon(resolveSettings({ source: folder.path, ...flags }, reporter).icon, reporter);
  const pngs = pngsInIcns(icns);
  const { data } = decode(pngs.get(1024));
  const at = (x, y) => [...data.subarray((y * 1024 + x) * 4).subarray(0, 4)];
  return { icns, sides: [...pngs.keys()], at, warnings: reporter.warnings.join("\n") };
}

function assertNear(actual, expected) {
  assert(actual.every((value, index) => Math.abs(value - expected[index]) < 8), `${actual} is not ${expected}`);
}

Deno.test("a square image of any format becomes a rounded tile with a margin, in every size", async (t) => {
  using folder = tempFolder({ "index.html": "<p>", "i.svg": square("red") });
  for (const format of ["png", "jpg", "webp", "gif", "ico"]) {
    output("convert", ["-size", "256x256", "xc:red", folder.at(`i.${format}`)]);
  }
  writeFiles(folder.path, { "i.icns": (await iconOf(folder, { icon: folder.at("i.svg") })).icns });
  for (const format of ["png", "jpg", "webp", "gif", "ico", "svg", "icns"]) {
    await t.step(format, async () => {
      const { at, sides } = await iconOf(folder, { icon: folder.at(`i.${format}`) });
      assert.deepEqual(sides, [32, 64, 128, 256, 512, 1024]);
      for (const inside of [at(512, 512), at(110, 512), at(512, 110)]) assertNear(inside, RED);
      assert.deepEqual([at(30, 512)[3], at(105, 105)[3]], [0, 0]);
    });
  }
});

Deno.test("an image that is not square is centred on a plate, unstretched", async () => {
  using folder = tempFolder({ "index.html": "<p>" });
  output("convert", ["-size", "400x500", "xc:blue", folder.at("icon.png")]);
  const { at } = await iconOf(folder);
  const halfHeight = 350;
  const halfWidth = halfHeight * 400 / 500;
  for (const x of [512 - halfWidth + 3, 512 + halfWidth - 3]) assertNear(at(x, 512), BLUE);
  for (const x of [512 - halfWidth - 3, 512 + halfWidth + 3]) assertNear(at(x, 512), [241, 243, 245, 255]);
  assertNear(at(512, 512 - halfHeight + 3), BLUE);
});

Deno.test("the site's best image is used, and a broken one is reported", async () => {
  using folder = tempFolder({
    "index.html": `<link rel=manifest href=app.json><link rel=icon href=small.png>
      <link rel=icon href='data:image/svg+xml,${square("#00f")}'>`,
    "app.json": { icons: [{ src: "m.svg" }] },
    "m.svg": square("red"),
  });
  output("convert", ["-size", "16x16", "xc:lime", folder.at("small.png")]);
  assertNear((await iconOf(folder)).at(512, 512), RED);
  writeFiles(folder.path, { "m.svg": "not an image" });
  const { at, warnings } = await iconOf(folder);
  assertNear(at(512, 512), BLUE);
  assert.match(warnings, /m\.svg" cannot be used: it is not an image/);
  assert.match((await iconOf(folder, { icon: folder.at("small.png") })).warnings, /only 16×16/);
});

Deno.test("without an image the icon shows the name's letter, and a label gets a ribbon", async () => {
  using folder = tempFolder({ "index.html": "<p>" });
  const white = [255, 255, 255, 255];
  assertNear((await iconOf(folder, { name: "Inbox" })).at(512, 512), white);
  const plain = await iconOf(folder, { name: "Otter" });
  const labelled = await iconOf(folder, { name: "Otter", iconLabel: "<β>" });
  assert.notDeepEqual(plain.at(512, 512), white);
  assert.deepEqual(labelled.at(512, 200), plain.at(512, 200));
  assertNear(labelled.at(130, 750), [217, 45, 32, 255]);
});
