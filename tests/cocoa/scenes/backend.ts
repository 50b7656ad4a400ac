import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { navigate } from "../stand_ins/web_delegates.ts";
import { openPage } from "../stand_ins/web_messages.ts";
import { startRequest } from "../stand_ins/web_requests.ts";
import { web } from "../stand_ins/webkit.ts";

const MODULE = `export const add = (a, b) => a + b;
export default {
  async fetch(request) {
    const text = [request.method, request.url, request.headers.get("X-Note"), await request.text()].join(" ");
    return new Response(ReadableStream.from([text, "!"]).pipeThrough(new TextEncoderStream()));
  },
};`;

/** Puts the resources in a bundle, whose executable runs the back end's host from its source. */
function makeBundle() {
  const resources = Deno.env.get("COCOA_RESOURCES");
  const contents = join(dirname(resources), "Scene.app/Contents");
  const host = join(import.meta.dirname, "../../../runtime/backend/process/main.ts");
  Deno.mkdirSync(join(contents, "MacOS"), { recursive: true });
  Deno.renameSync(resources, join(contents, "Resources"));
  Deno.symlinkSync(join(contents, "Resources"), resources);
  Deno.writeTextFileSync(join(resources, "backend.js"), MODULE);
  const script = `#!/bin/sh\nexec '${Deno.execPath()}' run -A --quiet --no-config --unstable-worker-options '${host}'`;
  Deno.writeTextFileSync(join(contents, "MacOS/Scene"), script, { mode: 0o755 });
}

export const WITH_BACKEND = {
  manifest: { name: "Scene" },
  settings: { backend: { manifest: { routes: ["/api"], sitePaths: [], permissions: {} } } },
  beforeLaunch: makeBundle,
};

export default {
  "a back end gets calls, and a scheme task's headers and body, but no stranger's": {
    ...WITH_BACKEND,
    *play() {
      const page = openPage();
      const outcome = yield* page.call("backend.call", { path: ["add"], args: { json: "[1, 2]" } });
      assert.equal(outcome.value.json, "3");

      const send = (query, options) =>
        startRequest(`/api/a?b${query}`, {
          method: "POST",
          headers: { "X-Note": "hi", "X-Htmltoapp-Body": "bytes" },
          body: new TextEncoder().encode("é"),
          ...options,
        });
      const unmarked = send("");
      yield () => unmarked.ended;
      assert.equal(String(unmarked.body()), "POST http://localhost/api/a?b hi é!");
      for (const text of ["é", "long ".repeat(1_000_000)]) {
        const streamed = send("", { body: new TextEncoder().encode(text), isStreamed: true });
        yield () => streamed.ended;
        assert(
          String(streamed.body()) === `POST http://localhost/api/a?b hi ${text}!`,
          "a streamed body arrives whole",
        );
      }

      navigate("https://example.com/", { frame: "child" });
      web.finishCompiling();
      assert.equal(send("").status, 403);
      const marked = send(`&htmltoapp-backend=${page.state.backend.key}`);
      yield () => marked.ended;
      assert.equal(String(marked.body()), String(unmarked.body()));
    },
  },
};
