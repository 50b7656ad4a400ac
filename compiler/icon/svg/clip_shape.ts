/** Turns the shapes of CSS's `clip-path` into SVG's own. */
import { escapeXml } from "../rasterizer.ts";
import { type Box, originOf } from "./transform.ts";
import { toPixels } from "./values.ts";

function roundShape(name: string, args: string, box: Box, fontSize: number): string {
  const [size, position = "center"] = args.split(/(?:^|\s)at\s/);
  const [cx, cy] = originOf(position, box, fontSize);
  const across = [cx - box.x, box.x + box.width - cx].map(Math.abs);
  const down = [cy - box.y, box.y + box.height - cy].map(Math.abs);
  function radius(css: string | undefined, whole: number, toSides: number[]): number {
    if (!css || css === "closest-side") return Math.min(...toSides);
    return css === "farthest-side" ? Math.max(...toSides) : toPixels(css, whole, fontSize);
  }
  const [first, second] = size.trim().split(/\s+/);
  const diagonal = Math.hypot(box.width, box.height) / Math.SQRT2;
  if (name === "circle") return `<circle cx="${cx}" cy="${cy}" r="${radius(first, diagonal, [...across, ...down])}"/>`;
  const radii = `rx="${radius(first, box.width, across)}" ry="${radius(second, box.height, down)}"`;
  return `<ellipse cx="${cx}" cy="${cy}" ${radii}/>`;
}

function inset(args: string, { x, y, width, height }: Box, fontSize: number): string {
  const [sides, corner = "0"] = args.split(/\sround\s/);
  const [top, right = top, bottom = top, left = right] = sides.trim().split(/\s+/);
  const across = (css: string): number => toPixels(css, width, fontSize);
  const down = (css: string): number => toPixels(css, height, fontSize);
  const size = `width="${width - across(left) - across(right)}" height="${height - down(top) - down(bottom)}"`;
  return `<rect x="${x + across(left)}" y="${y + down(top)}" ${size} rx="${across(corner)}" ry="${down(corner)}"/>`;
}

function shapeOf(name: string, args: string, box: Box, fontSize: number): string | undefined {
  if (name === "circle" || name === "ellipse") return roundShape(name, args, box, fontSize);
  if (name === "inset") return inset(args, box, fontSize);
  const [, rule = "nonzero", outline] = /^(?:(nonzero|evenodd)\s*,)?\s*([^]*)/.exec(args)!;
  if (name === "polygon") {
    const points = outline.split(",").map((point) => originOf(point, box, fontSize));
    return `<polygon clip-rule="${rule}" points="${points.join(" ")}"/>`;
  }
  if (name !== "path") return undefined;
  return `<path clip-rule="${rule}" transform="translate(${box.x} ${box.y})" d="${escapeXml(outline.slice(1, -1))}"/>`;
}

/** Returns the SVG for a CSS shape, or nothing for any other value. Percentages and positions refer to `box`. */
export function plainClipShape(css: string, box: Box, fontSize: number): string | undefined {
  const [, name, args] = /^(\w+)\(([^()]*)\)(?:\s+(?:fill|stroke|border|content|padding|view)-box)?$/.exec(css) ?? [];
  const shape = name && shapeOf(name, args.trim(), box, fontSize);
  return shape && !shape.includes("NaN") ? shape : undefined;
}
