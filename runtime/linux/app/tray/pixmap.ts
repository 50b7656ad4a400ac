import { bindFunctions } from "../../../ffi/calls.ts";
import { i32, memoryAt, NULL, type Pointer, ptr } from "../../../ffi/types.ts";
import { glib, memoryStream } from "../../glib.ts";
import { bool, gtkSymbol } from "../../libraries.ts";
import { variant } from "../../variants.ts";

const c = bindFunctions(gtkSymbol, {
  gdk_pixbuf_get_height: [i32, ptr],
  gdk_pixbuf_get_n_channels: [i32, ptr],
  gdk_pixbuf_get_pixels: [ptr, ptr],
  gdk_pixbuf_get_rowstride: [i32, ptr],
  gdk_pixbuf_get_width: [i32, ptr],
  gdk_pixbuf_new_from_stream_at_scale: [ptr, ptr, i32, i32, bool, ptr, ptr],
});

/** The image's side in pixels, enough for a dense screen. The host scales it. */
const SIDE = 64;
const OPAQUE = 255;

/** A StatusNotifierItem's image: its width, its height, and ARGB pixels. Nothing for a damaged PNG. */
export function pixmapOf(png: Uint8Array): Pointer | undefined {
  const stream = memoryStream(png);
  const image = c.gdk_pixbuf_new_from_stream_at_scale(stream, SIDE, SIDE, true, NULL, NULL);
  glib.g_object_unref(stream);
  if (image === NULL) return undefined;
  const width = c.gdk_pixbuf_get_width(image);
  const height = c.gdk_pixbuf_get_height(image);
  const channels = c.gdk_pixbuf_get_n_channels(image);
  const stride = c.gdk_pixbuf_get_rowstride(image);
  const rgba = new Uint8Array((height - 1) * stride + width * channels);
  memoryAt(c.gdk_pixbuf_get_pixels(image)).copyInto(rgba);
  glib.g_object_unref(image);

  const argb = new Uint8Array(4 * width * height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const from = Math.floor(pixel / width) * stride + pixel % width * channels;
    argb[4 * pixel] = channels === 4 ? rgba[from + 3] : OPAQUE;
    argb.set(rgba.subarray(from, from + 3), 4 * pixel + 1);
  }
  return variant.tuple([variant.int32(width), variant.int32(height), variant.bytes(argb)]);
}
