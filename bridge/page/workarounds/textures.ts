/**
 * WebKitGTK 2.50 makes no WebGL texture of an `ImageBitmap` that a worker has transferred, though it can draw one on a
 * canvas. PixiJS decodes its images that way, and would show them black. So an upload that fails gets a drawn copy.
 */
import type { Frame } from "../frame.ts";

const UPLOADS = ["texImage2D", "texSubImage2D", "texImage3D", "texSubImage3D"];

function takeErrors(gl: WebGLRenderingContext): number[] {
  const errors: number[] = [];
  for (let error = gl.getError(); error !== gl.NO_ERROR && !errors.includes(error); error = gl.getError()) {
    errors.push(error);
  }
  return errors;
}

/** Copies a bitmap by drawing it, since `structuredClone` sometimes gives a blank one. */
function drawnCopy(bitmap: ImageBitmap): ImageBitmap {
  const canvas = new OffscreenCanvas(bitmap.width, bitmap.height);
  canvas.getContext("2d", { willReadFrequently: true })!.drawImage(bitmap, 0, 0);
  return canvas.transferToImageBitmap();
}

function wrapUploads(frame: Frame): void {
  const handler: ProxyHandler<() => void> = {
    apply(upload, gl: WebGLRenderingContext, args): void {
      Reflect.apply(upload, gl, args);
      const source = args[args.length - 1];
      const isOpenBitmap = source instanceof frame.ImageBitmap && source.width > 0;
      if (!isOpenBitmap || !takeErrors(gl).includes(gl.INVALID_VALUE)) return;
      const copy = drawnCopy(source);
      Reflect.apply(upload, gl, [...args.slice(0, -1), copy]);
      copy.close();
    },
  };
  for (const kind of [frame.WebGLRenderingContext, frame.WebGL2RenderingContext]) {
    for (const name of UPLOADS) {
      const upload = kind && Reflect.get(kind.prototype, name);
      if (upload) Reflect.set(kind.prototype, name, new Proxy(upload, handler));
    }
  }
}

/** It waits for the first WebGL context, since touching those two large prototypes would slow every page's start. */
export function repairBitmapUploads(frame: Frame): void {
  if (!frame.OffscreenCanvas) return;
  let isWrapped = false;
  const handler: ProxyHandler<() => unknown> = {
    apply(getContext, canvas, args): unknown {
      const context = Reflect.apply(getContext, canvas, args);
      if (!isWrapped && context && "texImage2D" in context) {
        isWrapped = true;
        wrapUploads(frame);
      }
      return context;
    },
  };
  for (const { prototype } of [frame.HTMLCanvasElement, frame.OffscreenCanvas]) {
    Reflect.set(prototype, "getContext", new Proxy(prototype.getContext as () => unknown, handler));
  }
}
