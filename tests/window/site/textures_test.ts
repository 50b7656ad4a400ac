import assert from "node:assert/strict";
import { runningApp } from "../../support/real_app.ts";

Deno.test("an image that a worker has decoded becomes a WebGL texture", async () => {
  await using app = await runningApp(
    {
      "decode.js": `onmessage = async ({ data }) => {
      const bitmap = await createImageBitmap(data);
      postMessage(bitmap, [bitmap]);
    };`,
    },
    [],
    { openGL: true },
  );
  const pixels = await app.evaluate(async () => {
    const paper = Object.assign(document.createElement("canvas"), { width: 120, height: 120 }).getContext("2d");
    paper.fillStyle = "tomato";
    paper.fillRect(0, 0, 120, 120);
    const worker = new Worker("decode.js");
    paper.canvas.toBlob((blob) => worker.postMessage(blob));
    const { data: bitmap } = await new Promise((resolve) => worker.onmessage = resolve);
    return ["webgl", "webgl2"].map((kind) => {
      const gl = document.createElement("canvas").getContext(kind);
      const texture = gl.createTexture();
      const pixel = new Uint8Array(4);
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, bitmap);
      gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
      gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
      return [...pixel];
    });
  });
  assert.deepEqual(pixels, [[255, 99, 71, 255], [255, 99, 71, 255]]);
});
