/** Draws the menu bar item's image and badge. The webview reads every format, and both shells get the same PNG. */
import type { MenuBarLook } from "../../protocol/calls.ts";
import { LIMITS } from "../../protocol/limits.ts";
import { BridgeError } from "../../protocol/messages.ts";
import { invalid } from "../channel.ts";

/** The image's height in pixels: 18 points at three times the usual density. */
const HEIGHT = 54;
const MAX_WIDTH = 4 * HEIGHT;
const BADGE = { height: 32, font: "bold 25px system-ui, sans-serif", padding: 7, gap: 3, characters: 4 } as const;

type Picture = ImageBitmap | HTMLImageElement;

/** A bitmap made from bytes is not subject to the page's Content-Security-Policy, but cannot be an SVG. */
async function loadPicture(url: string): Promise<Picture> {
  const [, base64] = /^data:image\/(?!svg)[\w.+-]+;base64,([^]*)/.exec(url) ?? [];
  if (base64) return await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (each) => each.charCodeAt(0))]));
  const image = Object.assign(new Image(), { crossOrigin: "anonymous", src: url });
  await new Promise((onload, onerror) => Object.assign(image, { onload, onerror }));
  return image;
}

/** macOS keeps only a template's shape, so there the badge's text is cut out of it. */
function drawBadge(context: CanvasRenderingContext2D, text: string, isTemplate: boolean): void {
  const shown = [...text].length > BADGE.characters ? `${[...text].slice(0, BADGE.characters - 1).join("")}…` : text;
  const { width: right } = context.canvas;
  const radius = BADGE.height / 2;
  context.font = BADGE.font;
  const width = Math.min(right, Math.max(BADGE.height, context.measureText(shown).width + 2 * BADGE.padding));
  const pill = (margin: number): void => {
    context.beginPath();
    context.arc(right - width + radius, radius, radius + margin, Math.PI / 2, -Math.PI / 2);
    context.arc(right - radius, radius, radius + margin, -Math.PI / 2, Math.PI / 2);
    context.fill();
  };
  context.globalCompositeOperation = "destination-out";
  pill(BADGE.gap);
  Object.assign(context, { globalCompositeOperation: "source-over", fillStyle: "#ff3b30" });
  pill(0);
  const globalCompositeOperation = isTemplate ? "destination-out" : "source-over";
  Object.assign(context, { globalCompositeOperation, fillStyle: "#fff", textAlign: "center", textBaseline: "middle" });
  context.fillText(shown, right - width / 2, radius + 1, width - BADGE.padding);
}

/** Gives the PNG in Base64, as `appIcon` does. */
export async function drawMenuBarImage(
  { image, template, badge }: MenuBarLook,
  appIcon: () => Promise<string>,
): Promise<string> {
  const picture = await loadPicture(image || `data:image/png;base64,${await appIcon()}`).catch(() => {
    throw invalid(
      `The image "${image?.slice(0, 60)}" cannot be loaded. Pass a data URL, or the URL of an image in the site`,
    );
  });
  if (Math.max(picture.width, picture.height) > LIMITS.imageSide) {
    throw new BridgeError("too-large", `The image has more than ${LIMITS.imageSide} pixels a side`);
  }
  const width = Math.min(MAX_WIDTH, Math.max(1, Math.round(HEIGHT * (picture.width / picture.height || 1))));
  const canvas = document.createElement("canvas");
  Object.assign(canvas, { width: badge ? Math.max(width, HEIGHT) : width, height: HEIGHT });
  const context = canvas.getContext("2d")!;
  context.imageSmoothingQuality = "high";
  context.drawImage(picture, 0, 0, width, HEIGHT);
  if (badge) drawBadge(context, badge, Boolean(template && image));
  return canvas.toDataURL("image/png").split(",")[1];
}
