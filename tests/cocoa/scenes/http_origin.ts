import assert from "node:assert/strict";
import { stored } from "../host/helpers.ts";
import { startNavigation } from "../stand_ins/later_policies.ts";
import { navigate } from "../stand_ins/web_delegates.ts";
import { pageStart, postMessage } from "../stand_ins/web_messages.ts";
import { web } from "../stand_ins/webkit.ts";
import { WITH_BACKEND } from "./backend.ts";

/** From another process, since this thread's event loop stands still. */
function fetched(url, headers = {}) {
  const code = `const reply = await fetch(Deno.args[0], { headers: JSON.parse(Deno.args[1]) });
    console.log(reply.status + " " + await reply.text());`;
  const { stdout } = new Deno.Command(Deno.execPath(), { args: ["eval", code, url, JSON.stringify(headers)] })
    .outputSync();
  return new TextDecoder().decode(stdout).trim();
}

const NETWORK_PROCESS = "/System/Library/Frameworks/WebKit.framework/Versions/A/XPCServices/" +
  "com.apple.WebKit.Networking.xpc/Contents/MacOS/com.apple.WebKit.Networking";

/** The status of a request. The stand-in for libproc says that `program` holds its connection, or one beside it. */
function statusFor(url, headers, { program = NETWORK_PROCESS, portsAway = 0 } = {}) {
  const { host, port, pathname } = new URL(url);
  const fields = Object.entries({ Host: host, Connection: "close", ...headers }).map((field) => field.join(": "));
  const code = `const socket = await Deno.connect({ port: ${port} });
    const row = ["${program}", socket.localAddr.port + ${portsAway}, ${port}];
    Deno.writeTextFileSync(Deno.env.get("HOME") + "/process.txt", row.join(" "));
    await socket.write(new TextEncoder().encode(Deno.args[0]));
    console.log((await new Response(socket.readable).text()).split(" ")[1]);`;
  const request = [`GET ${pathname} HTTP/1.1`, ...fields, "", ""].join("\r\n");
  const { stdout } = new Deno.Command(Deno.execPath(), { args: ["eval", code, request] }).outputSync();
  return Number(new TextDecoder().decode(stdout));
}

/** The stage has claimed it, and the ports after it. */
const PORT = Number(Deno.env.get("COCOA_PORT"));
const TAKEN_PORT = PORT + 1;

export default {
  "at the HTTP origin the page loads once the port is the app's, and only that origin is trusted": {
    manifest: { origin: "http", port: PORT },
    files: { "a.txt": "private" },
    args: ["a.txt"],
    *play() {
      yield () => web.view.loads.length > 0;
      const origin = `http://127.0.0.1:${stored("ports")[PORT]}`;
      assert.deepEqual([web.view.loads, fetched(origin)], [[`${origin}/`], "200 <p>"]);
      // The empty script starts the view's process while the load waits for the port.
      assert.deepEqual([web.view.evaluation.script, web.view.evaluation.loadsBefore], ["", 0]);

      const { token, state: { itemsCookie, openings: [{ items: [{ url }] }] } } = pageStart();
      assert.equal(fetched(url, { Cookie: itemsCookie.split(";")[0] }), "200 private");
      assert.match(fetched(url), /^403 /);

      const call = JSON.stringify({ token, method: "window.setTitle", args: "Title" });
      const errorFrom = (origin) => postMessage(call, { origin }).reply.error?.code;
      assert.deepEqual([origin, `http://127.0.0.1:${PORT - 1}`, "htmltoapp://localhost"].map(errorFrom), [
        undefined,
        "invalid-argument",
        "invalid-argument",
      ]);
      assert.deepEqual([`${origin}/a.html`, "htmltoapp://localhost/"].map((url) => navigate(url)), ["allow", "cancel"]);
    },
  },

  "without Sec-Fetch-Site, as on macOS 12, routes answer the app's own pages, and no page or server at another port": {
    macos: "12",
    ...WITH_BACKEND,
    manifest: { ...WITH_BACKEND.manifest, origin: "http", port: PORT },
    logs: /^.* does not say which program .*\n.* did not come from its webview.*\n$/,
    *play() {
      yield () => web.view.loads.length > 0;
      const origin = `http://127.0.0.1:${stored("ports")[PORT]}`;
      const route = `${origin}/api/a`;
      const Cookie = `htmltoapp-backend=${pageStart().state.backend.key}`;
      assert.deepEqual([statusFor(route, { Cookie }), statusFor(route, {})], [200, 403]);

      const other = `http://127.0.0.1:${PORT - 1}/`;
      const frame = startNavigation(other, { frame: "child" });
      yield () => frame.isAllowed;
      const own = { Cookie, Referer: `${origin}/` };
      // A system that shows no network process must not cost the app its routes. Once it has shown one, it is believed.
      assert.equal(statusFor(route, own, { program: "/hidden" }), 200);
      assert.equal(statusFor(route, own), 200);
      assert.deepEqual([
        statusFor(route, { Cookie, Referer: other }),
        statusFor(route, { Cookie }),
        statusFor(route, own, { program: "/Users/a/com.apple.WebKit.Networking" }),
        statusFor(route, own, { portsAway: 1 }),
      ], [403, 403, 403, 403]);
    },
  },

  "an app whose port another program has taken says so": {
    manifest: { origin: "http", port: TAKEN_PORT },
    stored: { ports: { [TAKEN_PORT]: TAKEN_PORT } },
    fatal: new RegExp(`Another program is using port ${TAKEN_PORT}`),
    beforeLaunch: () => Deno.listen({ hostname: "127.0.0.1", port: TAKEN_PORT }),
    *play() {
      yield () => web.view.loads.length > 0;
      assert.fail("The page was loaded from the other program");
    },
  },
};
