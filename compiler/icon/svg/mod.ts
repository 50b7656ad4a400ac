/** Rewrites an SVG as browsers understand it into the plain SVG that the renderer does, with no CSS left in it. */
import type { Element } from "domhandler";
import { reasonOf } from "../../reporting/errors.ts";
import { bitmapAsSvg } from "../bitmap/mod.ts";
import { dataUrl, rasterize } from "../rasterizer.ts";
import { identifyImage, type ReportDifference } from "../source_image.ts";
import { cascade } from "./cascade.ts";
import { parseSvg } from "./document.ts";
import { writeSvg } from "./write.ts";

const MAX_EMBEDDED_SIDE = 2048;

/** An image inside an SVG may have any format that an icon may, and so is redrawn as a PNG. */
async function redrawImage({ attribs }: Element, reportDifference: ReportDifference): Promise<void> {
  const name = "href" in attribs ? "href" : "xlink:href";
  const url = attribs[name]?.trim() ?? "";
  if (url === "" || url.startsWith("#")) return;
  delete attribs[name];
  if (!url.startsWith("data:")) return reportDifference(`the image "${url}" that it links to is left out`);
  try {
    const image = identifyImage(await (await fetch(url.replaceAll("#", "%23"))).bytes());
    const svg = image.format === "svg"
      ? await plainSvg(image.bytes, reportDifference)
      : await bitmapAsSvg(image, reportDifference);
    const { png, pixels } = rasterize(svg, Math.min(Math.max(image.width, image.height), MAX_EMBEDDED_SIDE), "text");
    if (pixels.every((value) => value === 0)) reportDifference("an image inside it comes out blank");
    attribs[name] = dataUrl("png", png);
  } catch (error) {
    reportDifference(`an image inside it is left out, because ${reasonOf(error)}`);
  }
}

/** @throws {Error} With the reason, when it cannot be drawn. */
export async function plainSvg(bytes: Uint8Array, reportDifference: ReportDifference): Promise<string> {
  const { document, root } = parseSvg(new TextDecoder().decode(bytes));
  const declarations = cascade(document, reportDifference);
  for (const element of declarations.keys()) {
    if (element.name === "image" || element.name === "feImage") await redrawImage(element, reportDifference);
  }
  return writeSvg(root, declarations, reportDifference);
}
