import assert from "node:assert/strict";
import { ORIGIN } from "../../../common/manifest/mod.ts";
import { CHUNK_SIZE, fileResponse } from "../../../runtime/serving/responses.ts";
import { Router } from "../../../runtime/serving/router.ts";
import { MAX_TRANSFERS } from "../../../runtime/serving/transfer_queue.ts";

const MIB = 1024 * 1024;

function requestFor(url, range) {
  return { url, method: "GET", header: (name) => name === "Range" ? range : undefined };
}

/** Serves `/<size>/<name>` as a file of that size, and counts the files that are open. */
function countingRouter(base) {
  const files = { open: 0 };
  const serve = (path, request, respond) => {
    files.open++;
    const size = Number(path.split("/")[1]);
    respond(fileResponse(
      path,
      { size, read: (_, length) => new Uint8Array(length), close: () => files.open-- },
      request,
    ));
  };
  return { files, router: new Router({ serve }, {}, base) };
}

function fill(router, count, base = ORIGIN) {
  const responses = [];
  for (let index = 0; index < count; index++) {
    router.serve(requestFor(`${base}/${MIB + index}/a.bin`), (response) => responses.push(response));
  }
  return responses;
}

Deno.test("long responses wait their turn with no file open, and a short one passes them", () => {
  const { files, router } = countingRouter();
  const responses = fill(router, 100);
  assert.deepEqual([responses.length, files.open], [MAX_TRANSFERS, MAX_TRANSFERS]);

  let short;
  router.serve(requestFor(`${ORIGIN}/${CHUNK_SIZE}/a.bin`), (response) => short = response);
  short.body.close();

  for (const [index, { headers, body }] of responses.entries()) {
    assert.equal(Number(headers["Content-Length"]), MIB + index);
    assert.equal(files.open, Math.min(MAX_TRANSFERS, 100 - index));
    body.close();
    body.close();
  }
  assert.deepEqual([responses.length, files.open], [100, 0]);
});

Deno.test("requests that were given up while they waited leave every place free", () => {
  const { files, router } = countingRouter();
  const running = fill(router, MAX_TRANSFERS);
  for (let count = 0; count < 20_000; count++) {
    router.serve(requestFor(`${ORIGIN}/${MIB}/a.bin`), ({ body }) => body.close());
  }
  for (const { body } of running) body.close();
  assert.equal(files.open, 0);
  assert.equal(fill(router, 100).length, MAX_TRANSFERS);
});

Deno.test("paused players on the media server hold up no other", () => {
  const base = "http://127.0.0.1:1/secret";
  assert.equal(fill(countingRouter(base).router, 100, base).length, 100);
});

Deno.test("the rest of a film comes in parts, but a WebM player gets all of it", () => {
  const { router } = countingRouter();
  const size = 100 * MIB;
  const lengths = { mp4: 32 * MIB, mp3: 32 * MIB, webm: size - 1000, weba: size - 1000, mkv: size - 1000 };
  for (const [extension, length] of Object.entries(lengths)) {
    let headers;
    // WebKit's WebM player names the file's length as the last byte.
    const request = requestFor(`${ORIGIN}/${size}/a.${extension}`, `bytes=1000-${size}`);
    router.serve(request, (response) => headers = response.headers);
    assert.equal(headers["Content-Range"], `bytes 1000-${999 + length}/${size}`, extension);
  }
});
