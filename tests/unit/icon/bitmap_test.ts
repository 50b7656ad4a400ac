import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { crc32, deflateSync } from "node:zlib";
import { encode as encodePng } from "fast-png";
import { tempFolder } from "../../support/files.ts";
import { drawImage } from "../../support/icons.ts";
import { output } from "../../support/process.ts";

/** Blue, twice as wide as high, with a red top left quarter. */
const PICTURE = ["-size", "200x100", "xc:blue", "-fill", "red", "-draw", "rectangle 0,0 99,49"];

function convert(name, ...args) {
  using folder = tempFolder({});
  output("convert", [...PICTURE, ...args, folder.at(name)]);
  return Deno.readFileSync(folder.at(name));
}

function assertUpright({ width, height, at }, rest = "blue") {
  assert.deepEqual([width, height, at(25, 12), at(75, 12), at(25, 37)], [100, 50, "red", rest, rest]);
}

function withOrientation(jpeg, orientation) {
  const exif = `ffe10022457869660000 4d4d002a00000008 0001 0112000300000001 000${orientation}0000 00000000`;
  return Buffer.concat([jpeg.subarray(0, 2), Buffer.from(exif.replaceAll(" ", ""), "hex"), jpeg.subarray(2)]);
}

Deno.test("each kind of bitmap gives its picture", async (t) => {
  const cases = [
    ["i.avif"],
    ["i.bmp", "-type", "truecolor"],
    ["i.bmp", "-type", "palette", "-compress", "RLE"],
    ["i.jpg", "-interlace", "plane"],
    ["i.jpg", "-colorspace", "CMYK"],
    ["i.webp", "(", "+clone", "-negate", ")"],
  ];
  for (const args of cases) {
    await t.step(args.join(" "), async () => assertUpright(await drawImage(convert(...args))));
  }
  assertUpright(await drawImage(convert("i.bmp", "-transparent", "blue", "-type", "truecoloralpha")), "clear");
  assert.match((await drawImage(convert("i.jpg", "-colorspace", "CMYK"))).flaws.join(), /CMYK/);
});

Deno.test("a photo is set upright from each Exif orientation", async (t) => {
  const stored = ["-strip", "-flop", "-rotate 180", "-flip", "-transpose", "-rotate 270", "-transverse", "-rotate 90"];
  for (const [index, change] of stored.entries()) {
    await t.step(change, async () => {
      assertUpright(await drawImage(withOrientation(convert("i.jpg", ...change.split(" ")), index + 1)));
    });
  }
});

/** Display P3, with the primaries and the curve that Apple's profile has. */
function displayP3() {
  const fixed = (...numbers) =>
    numbers.map((n) => (Math.round(n * 65536) >>> 0).toString(16).padStart(8, "0")).join("");
  const tag = (type, hex) => Buffer.concat([Buffer.from(`${type}\0\0\0\0`), Buffer.from(hex, "hex")]);
  const curve = tag("para", `00030000${fixed(2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045)}`);
  const tags = Object.entries({
    rXYZ: tag("XYZ ", fixed(0.51512, 0.2412, -0.00105)),
    gXYZ: tag("XYZ ", fixed(0.29198, 0.69225, 0.04189)),
    bXYZ: tag("XYZ ", fixed(0.1571, 0.06657, 0.78407)),
    rTRC: curve,
    gTRC: curve,
    bTRC: curve,
  });
  const profile = Buffer.alloc(512);
  profile.writeUInt32BE(profile.length);
  profile.write("mntrRGB XYZ ", 12);
  profile.write("acsp", 36);
  profile.writeUInt32BE(tags.length, 128);
  for (const [index, [name, content]] of tags.entries()) {
    const offset = 256 + 32 * index;
    profile.write(name, 132 + 12 * index);
    profile.writeUInt32BE(offset, 136 + 12 * index);
    profile.writeUInt32BE(content.length, 140 + 12 * index);
    content.copy(profile, offset);
  }
  return profile;
}

function pngWithChunk(type, ...parts) {
  const png = encodePng({ width: 1, height: 1, data: Uint8Array.of(200, 100, 50, 255) });
  const body = Buffer.concat([type, ...parts].map((part) => Buffer.from(part)));
  const chunk = Buffer.concat([Buffer.alloc(4), body, Buffer.alloc(4)]);
  chunk.writeUInt32BE(body.length - 4);
  chunk.writeUInt32BE(crc32(body), 4 + body.length);
  const afterHeader = 33;
  return Buffer.concat([png.subarray(0, afterHeader), chunk, png.subarray(afterHeader)]);
}

Deno.test("a PNG's wide-gamut colours are converted by its profile, or else reported", async () => {
  const withProfile = (profile) => drawImage(pngWithChunk("iCCP", "Display\0\0", deflateSync(profile)));
  const { pixels, flaws } = await withProfile(displayP3());
  // As CSS converts color(display-p3 0.784 0.392 0.196).
  assert.deepEqual([[...pixels.subarray(0, 4)], flaws], [[215, 93, 31, 255], []]);
  assert.match((await withProfile(displayP3().fill(0, 128))).flaws.join(), /profile cannot be applied/);
  assert.match((await drawImage(pngWithChunk("cICP", [12, 13, 0, 1]))).flaws.join(), /Display P3 colours/);
});
