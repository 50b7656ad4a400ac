import assert from "node:assert/strict";
import { heldHandlers } from "../host/blocks.ts";
import { home, liveObjects, pause } from "../host/helpers.ts";
import { openPage, pageStart, postMessage } from "../stand_ins/web_messages.ts";
import { startRequest } from "../stand_ins/web_requests.ts";

const LARGE = "0123456789".repeat(300_000);
const site = { "index.html": "<p>ação", "large.txt": LARGE, "empty.txt": "" };

export default {
  "a page, a range and a missing file": {
    site,
    *play() {
      const page = startRequest("/notes/7?a#b", { headers: { Accept: "text/html" } });
      assert.deepEqual([page.ended, page.status, String(page.body())], ["finished", 200, "<p>ação"]);
      assert.equal(page.headers["content-type"], "text/html; charset=utf-8");
      const range = startRequest("/large.txt", { headers: { range: "bytes=12-19" } });
      assert.deepEqual([range.status, range.headers["content-range"], String(range.body())], [
        206,
        "bytes 12-19/3000000",
        "23456789",
      ]);
      assert.deepEqual([startRequest("/empty.txt").ended, startRequest("/none.js").status], ["finished", 404]);

      const large = startRequest("/large.txt");
      assert.equal(large.chunks.length, 1, "one chunk a turn");
      yield () => large.freed;
      assert(String(large.body()) === LARGE);
    },
  },

  "a request that is stopped gets nothing more": {
    site,
    *play() {
      const between = startRequest("/large.txt");
      between.stop();
      const during = startRequest("/index.html", { onData: (request) => request.stop() });
      // This one takes as many turns as the first would have.
      const later = startRequest("/large.txt");
      yield () => later.freed;
      assert.deepEqual([between.chunks.length, between.freed, during.ended, during.freed], [1, true, undefined, true]);
    },
  },

  "a file that shrinks while it is read fails its request": {
    site,
    external: true,
    logs: /became shorter/,
    *play() {
      const request = startRequest("/large.txt");
      Deno.truncateSync(home("site/large.txt"));
      yield () => request.ended === "failed";
    },
  },

  "a message gets its reply, and only from the app's main frame": {
    *play() {
      const page = openPage();
      const cookie = { name: "é\0😀", value: "", path: "/" };
      assert.equal(yield* page.call("cookies.set", cookie), undefined);
      assert.deepEqual(pageStart().state.cookies, [cookie]);
      assert.deepEqual(yield* page.call("nothing"), { error: "unsupported" });

      const call = JSON.stringify({ token: pageStart().token, method: "cookies.set", args: { ...cookie, name: "b" } });
      const refused = [
        [call, { isMainFrame: false }],
        [call, { origin: "https://localhost" }],
        [call, { origin: "htmltoapp://other" }],
        [7],
        [null],
        [""],
      ];
      for (const [body, frame] of refused) assert(postMessage(body, frame).reply.error);
      assert.equal(pageStart().state.cookies.length, 1);
    },
  },

  "nothing piles up over 10,000 requests and messages": {
    isLong: true,
    site,
    *play() {
      const page = openPage();
      const before = liveObjects();
      for (let count = 0; count < 10_000; count++) {
        const request = startRequest(count % 100 ? "/index.html" : "/large.txt");
        if (!request.ended) request.stop();
        if (count % 10 === 0) page.post("cookies.set", { name: "a", value: String(count), path: "/" });
        if (count % 250 === 0) yield;
      }
      yield pause(400);
      assert.deepEqual([...liveObjects()].filter(([name, count]) => count - (before.get(name) ?? 0) > 50), []);
      assert.equal(heldHandlers(), 1);
    },
  },
};
