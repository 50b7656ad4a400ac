import assert from "node:assert/strict";
import { page, runningApp } from "../../support/real_app.ts";
import { html, startServer } from "../../support/services.ts";

Deno.test("WebKitGTK behaves as WKWebView is set to", async (t) => {
  const credentials = `Basic ${btoa("ana:sesame")}`;
  await using server = startServer((_, { headers }) =>
    headers.get("Authorization") === credentials
      ? html("<script>parent.postMessage('signed in', '*')</script>")
      : new Response("<script>parent.postMessage('refused', '*')</script>", {
        status: 401,
        headers: { "Content-Type": "text/html", "WWW-Authenticate": 'Basic realm="Test"' },
      })
  );
  await using app = await runningApp({
    "index.html": page("<textarea id=editor></textarea><a id=link href=#>Link</a>"),
  });

  await t.step("the APIs that Safari has are there, with its share of the disk", async () => {
    const [orientation, { quota }] = await app.evaluate(async () => [
      screen.orientation.type,
      await navigator.storage.estimate(),
    ]);
    assert.equal(orientation, "landscape-primary");
    assert(quota > 1000 * 2 ** 20, `the quota is ${quota}`);
  });

  await t.step("typed text stays as typed, Tab reaches a link, and Backspace does not go back", async () => {
    await app.evaluate(() => history.pushState(null, "", "/second"));
    await app.click("#editor");
    app.type('"teh" -- x');
    app.key("BackSpace", "Tab", "BackSpace");
    await app.shows(() => [editor.value, document.activeElement.id, location.pathname], [
      '"teh" -- ',
      "link",
      "/second",
    ]);
  });

  await t.step("a server that wants a password gets the user's, or else refuses", async () => {
    const frame = (src) =>
      new Promise((resolve) => {
        onmessage = ({ data }) => resolve(data);
        document.body.append(Object.assign(document.createElement("iframe"), { src }));
      });
    await app.begin(frame, server.url);
    await app.answer("Escape");
    assert.equal(await app.outcome(), "refused");
    await app.begin(frame, `${server.url}/again`);
    await app.dialog("sign-in");
    await app.answer(["ana"], "Tab", ["sesame"], "Return");
    assert.equal(await app.outcome(), "signed in");
    assert.equal(app.log(), "");
  });
});
