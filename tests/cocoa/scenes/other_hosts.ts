import assert from "node:assert/strict";
import { startNavigation } from "../stand_ins/later_policies.ts";
import { navigate } from "../stand_ins/web_delegates.ts";
import { openPage } from "../stand_ins/web_messages.ts";
import { startRequest } from "../stand_ins/web_requests.ts";
import { web } from "../stand_ins/webkit.ts";

export default {
  "a protocol-relative address is forwarded or relayed, if its host is allowed": {
    manifest: { network: "none", allowHost: ["cdn.example.com"] },
    *play() {
      const navigation = startNavigation("htmltoapp://cdn.example.com/a", { frame: "child" });
      // The first remote frame waits for the rules that keep it from opened files.
      web.finishCompiling();
      assert(navigation.isAllowed);
      assert.equal(navigate("htmltoapp://127.0.0.1:1/a", { frame: "child" }), "cancel");
      const frame = startRequest("htmltoapp://cdn.example.com/a", { headers: { Accept: "text/html" } });
      assert.match(String(frame.body()), /url=https:\/\/cdn\.example\.com\/a"/);

      const script = startRequest("htmltoapp://127.0.0.1:1/a.js");
      yield () => script.ended;
      assert.equal(script.status, 502);
      assert.match(String(script.body()), /--allow-host/);
    },
  },

  "a worker that the page announces loads the prelude first": {
    site: { "index.html": "<p>", "worker.js": "work()" },
    *play() {
      const url = "htmltoapp://localhost/worker.js";
      yield* openPage().call("page.workerStarting", { url, isModule: true, prelude: "prepare();" });
      const [, prelude] = /^import "(.+)";work\(\)$/.exec(String(startRequest(url).body()));
      assert.equal(String(startRequest(prelude).body()), "prepare();receiveHandles();");
    },
  },
};
