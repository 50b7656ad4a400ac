/** Rewrites CSS transforms, with their units and their origin, as an SVG `transform` attribute. */
import { toPixels } from "./values.ts";

const DEGREES: Record<string, number> = { deg: 1, grad: 0.9, rad: 180 / Math.PI, turn: 360 };
const POSITIONS: Record<string, string> = { left: "0%", top: "0%", center: "50%", right: "100%", bottom: "100%" };

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

function toDegrees(angle: string): number {
  return parseFloat(angle) * (DEGREES[/[a-z]*$/.exec(angle)![0]] ?? 1);
}

function plainFunction(name: string, args: string[], box: Box, fontSize: number): string | undefined {
  const across = (length: string): number => toPixels(length, box.width, fontSize);
  const down = (length = "0"): number => toPixels(length, box.height, fontSize);
  const factors = args.map((factor) => toPixels(factor, 1, fontSize));
  switch (name) {
    case "translate":
    case "translate3d":
      return `translate(${across(args[0])} ${down(args[1])})`;
    case "translatex":
      return `translate(${across(args[0])})`;
    case "translatey":
      return `translate(0 ${down(args[0])})`;
    case "scale":
    case "scale3d":
      return `scale(${factors.slice(0, 2).join(" ")})`;
    case "scalex":
      return `scale(${factors[0]} 1)`;
    case "scaley":
      return `scale(1 ${factors[0]})`;
    case "rotate":
    case "rotatez":
      return `rotate(${[toDegrees(args[0]), ...args.slice(1)].join(" ")})`;
    case "skew":
    case "skewx":
    case "skewy": {
      const angles = name === "skewy" ? ["0", args[0]] : [args[0], args[1] ?? "0"];
      const [x, y] = angles.map((angle) => Math.tan(toDegrees(angle) / DEGREES.rad));
      return `matrix(1 ${y} ${x} 1 0 0)`;
    }
    case "matrix":
      return `matrix(${args.join(" ")})`;
  }
}

export function originOf(css: string, box: Box, fontSize: number): [x: number, y: number] {
  const words = css.trim().split(/\s+/).slice(0, 2);
  if (words.length === 1) words.push("center");
  if (/top|bottom/.test(words[0]) || /left|right/.test(words[1])) words.reverse();
  const [x, y] = words.map((word) => POSITIONS[word] ?? word);
  return [box.x + toPixels(x, box.width, fontSize), box.y + toPixels(y, box.height, fontSize)];
}

/** Returns nothing for a transform that SVG cannot express. Percentages and the origin refer to `box`. */
export function plainTransform(properties: Map<string, string>, box: Box, fontSize: number): string | undefined {
  const single = ["translate", "rotate", "scale"].filter((name) => (properties.get(name) ?? "none") !== "none");
  const css = single.map((name) => `${name}(${properties.get(name)})`).join("") + (properties.get("transform") ?? "");
  const functions = [...css.toLowerCase().matchAll(/(\w+)\s*\(([^)]*)\)/g)].map(([, name, args]) =>
    plainFunction(name, args.match(/[-+]?(\d*\.\d+|\d+\.?)(e[-+]?\d+)?[a-z%]*|[a-z]+/g) ?? [""], box, fontSize)
  );
  const [x, y] = originOf(properties.get("transform-origin") ?? "0 0", box, fontSize);
  const transform = `translate(${x} ${y}) ${functions.join(" ")} translate(${-x} ${-y})`;
  return functions.includes(undefined) || transform.includes("NaN") ? undefined : transform;
}
