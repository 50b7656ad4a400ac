/** macOS 26 shrinks an icon onto grey unless its outline is the system's rounded square. */
import assert from "node:assert/strict";
import { decode } from "fast-png";
import { drawIcns } from "../../../compiler/icon/draw.ts";
import { pngsInIcns } from "../../../compiler/icon/icns.ts";
import { identifyImage } from "../../../compiler/icon/source_image.ts";

const BLUE = [0, 0, 255];
const WHITE = [255, 255, 255];

function svg(width, height, content) {
  const text = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" fill="#00f">${content}</svg>`;
  return identifyImage(new TextEncoder().encode(text));
}

const picture = (width, height, radius = 0) =>
  svg(width, height, `<rect width="${width}" height="${height}" rx="${radius}"/>`);

/** Gives the icon's pixel at a point. */
async function draw(image, label) {
  const { data } = decode(pngsInIcns(await drawIcns(image, "Notes", label)).get(1024));
  return (x, y) => data.subarray((y * 1024 + x) * 4, (y * 1024 + x + 1) * 4);
}

/** From the edge of Apple's 824-point square with corners of radius 185. Negative inside. */
function distanceFromPlate(x, y) {
  const [across, down] = [x, y].map((value) => Math.max(0, Math.abs(value + 0.5 - 512) - (412 - 185)));
  return Math.hypot(across, down) - 185;
}

function assertPlateOutline(at) {
  for (let y = 0; y < 1024; y++) {
    for (let x = 0; x < 1024; x++) {
      const distance = distanceFromPlate(x, y);
      const alpha = at(x, y)[3];
      if (distance < -2 && alpha < 255) assert.fail(`The plate has a hole at ${x}, ${y}`);
      // Only the shadow lies outside.
      if (distance > 2 && alpha > 80) assert.fail(`Something sticks out at ${x}, ${y}`);
    }
  }
}

const isNear = (pixel, colour) => colour.every((value, index) => Math.abs(value - pixel[index]) < 32);

Deno.test("every icon's outline is the rounded square", async (t) => {
  const corner = [158, 158];
  // The image, points that it must cover, and points where the plate must show.
  const cases = {
    "a circle": [svg(100, 100, '<circle cx="50" cy="50" r="50"/>'), [[210, 512], [512, 814]], [[190, 512], corner]],
    "a shape that reaches its corners": [svg(9, 9, '<path d="M0 0h9v2H2v7H0z"/>'), [[205, 205]], [[512, 512]]],
    "a wide picture, whole and unstretched": [picture(200, 100), [[165, 340], [858, 684]], [[158, 512], [512, 333]]],
    "a tall picture": [picture(100, 200), [[340, 165], [684, 858]], [[512, 158], [333, 512]]],
    "a nearly square picture, which is cropped": [picture(400, 418), [[102, 512], [512, 102], corner], []],
    "a picture with rounder corners than the plate's": [picture(100, 100, 30), [[102, 512], corner], []],
  };
  for (const [name, [image, covered, bare]] of Object.entries(cases)) {
    await t.step(name, async () => {
      const at = await draw(image);
      assertPlateOutline(at);
      for (const point of covered) assert(isNear(at(...point), BLUE), `${point} is ${at(...point)}`);
      for (const point of bare) assert(isNear(at(...point), WHITE), `${point} is ${at(...point)}`);
    });
  }
});

Deno.test("a label's ribbon stays inside the plate, on a drawn icon and on an icns file", async () => {
  const icns = identifyImage(await drawIcns(picture(10, 10), "Notes"));
  for (const image of [undefined, icns]) {
    const at = await draw(image, "WWWWWWWWWWWWWWWW");
    assertPlateOutline(at);
    for (const x of [120, 904]) assert(isNear(at(x, 790), [217, 45, 32]), `${x} is ${at(x, 790)}`);
  }
});

Deno.test("a white shape gets a dark plate", async () => {
  const at = await draw(svg(100, 100, '<circle cx="50" cy="50" r="50" fill="#fff"/>'));
  assert(isNear(at(512, 512), WHITE));
  assert(isNear(at(150, 512), [45, 48, 55]), String(at(150, 512)));
});
