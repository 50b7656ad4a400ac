/** A Linux app's `--install` and `--uninstall`, as `gio` and `xdg-open` see them. */
import assert from "node:assert/strict";
import { basename, dirname } from "node:path";
import { namesIn, tempFolder, writeFiles } from "../../support/files.ts";
import { eventually, output, run } from "../../support/process.ts";
import { page, realApp } from "../../support/real_app.ts";

const AWKWARD = `my "100%f" it's $odd`;
const DOCUMENTS = { "a b.py": "print(1)\n", "a.rs": "fn main() {}\n", "a.quux": "text\n", "a.c++&x": "text\n" };
const LISTENER = `<script>heard = [];
  addEventListener("htmltoapp-open", ({ detail }) => heard.push(...detail.items.map(({ name }) => name)));
  addEventListener("htmltoapp-url", ({ detail }) => heard.push(detail.url));</script>`;

Deno.test("a Linux app installs itself for the user, and removes only what it made", async (t) => {
  const flags = ["--name", `It's 100% "odd"`, "--files", "py,rs,pdf,quux,c++&x", "--url-scheme", "quux-notes"];
  await using app = await realApp({ "index.html": page("", LISTENER) }, flags);
  using documents = tempFolder(DOCUMENTS);
  const { desktop, built: { id } } = app;
  Deno.renameSync(app.built.app, app.folder.at(AWKWARD));
  let executable = app.folder.at(AWKWARD, basename(app.built.executable));
  // The real xdg-open, and a home with nothing in it.
  Deno.mkdirSync(desktop.home.at("fresh"));
  const env = {
    ...desktop.env,
    PATH: "/usr/bin:/bin",
    HOME: desktop.home.at("fresh"),
    DENO_DIR: app.folder.at("deno"),
  };
  const tool = (command, ...args) => output(command, args, { env, clearEnv: true });
  const attempt = (args, more = {}) => run(executable, args, { env: { ...env, ...more }, clearEnv: true });
  const data = (path) => `${env.HOME}/.local/share/${path}`;
  const entry = data(`applications/${id}.desktop`);
  const typeOf = (name) =>
    /content-type: (.*)/.exec(tool("gio", "info", "-a", "standard::content-type", documents.at(name)))[1];
  function succeeds(flag, more = {}) {
    const { code, stdout, stderr } = attempt([flag], more);
    assert.deepEqual([code, stderr], [0, ""]);
    return stdout;
  }
  async function opens(expected, command, args, more = {}) {
    await app.evaluate(() => void (heard.length = 0));
    desktop.start(command, args, { env: { ...env, HOME: desktop.home.path, XDG_DATA_HOME: data(""), ...more } });
    await app.shows(() => heard, [expected]);
  }

  await t.step("uninstalling leaves a fresh home as it was, and neither needs a display", () => {
    assert.match(succeeds("--install", { DISPLAY: "" }), /is in your applications menu/);
    assert.match(succeeds("--uninstall", { DISPLAY: "" }), /no longer/);
    assert.deepEqual(namesIn(env.HOME), []);
    assert.match(succeeds("--uninstall"), /not installed/);
  });
  await t.step("each extension has a type that offers the app", () => {
    writeFiles(data(""), { [`applications/${id}.desktop`]: { link: `${dirname(executable)}/${id}.desktop` } });
    succeeds("--install");
    assert.equal(tool("desktop-file-validate", entry), "");
    assert(Deno.statSync(data(`icons/hicolor/256x256/apps/${id}.png`)).size > 0);
    assert.equal(typeOf("a.quux"), "application/x-extension-quux");
    for (const name of Object.keys(DOCUMENTS)) {
      assert.notEqual(typeOf(name), "text/plain");
      assert(tool("gio", "mime", typeOf(name)).includes(`${id}.desktop`), name);
    }
  });
  await t.step("gio and xdg-open hand it documents and links", async () => {
    await app.loads(() => desktop.start("gio", ["launch", entry, documents.at("a b.py")]));
    await app.shows(() => HTMLtoApp.launchItems.map(({ name }) => name), ["a b.py"]);
    await opens("a.rs", "gio", ["open", documents.at("a.rs")]);
    await opens("quux-notes://gio", "gio", ["open", "quux-notes://gio"]);
    await opens("a b.py", "xdg-open", [documents.at("a b.py")]);
    await opens("a.quux", "xdg-open", [documents.at("a.quux")]);
    await opens("quux-notes://xdg", "xdg-open", ["quux-notes://xdg"]);
  });
  await t.step("a link to the entry in the app's folder offers the app, and passes files and links", async () => {
    const linked = { XDG_DATA_HOME: documents.at("linked") };
    const own = `${dirname(executable)}/${id}.desktop`;
    writeFiles(linked.XDG_DATA_HOME, { [`applications/${id}.desktop`]: { link: own } });
    assert.equal(tool("desktop-file-validate", own), "");
    tool("update-desktop-database", documents.at("linked/applications"));
    const index = Deno.readTextFileSync(documents.at("linked/applications/mimeinfo.cache"));
    for (const type of ["application/pdf", "x-scheme-handler/quux-notes"]) assert(index.includes(type), type);
    await opens("a b.py", "gtk-launch", [id, documents.at("a b.py")], linked);
    await opens("quux-notes://linked", "gio", ["open", "quux-notes://linked"], linked);
  });
  await t.step("a data folder whose path needs quotes works with gio", async () => {
    const elsewhere = { XDG_DATA_HOME: documents.at(AWKWARD) };
    succeeds("--install", elsewhere);
    assert.equal(tool("desktop-file-validate", documents.at(AWKWARD, `applications/${id}.desktop`)), "");
    await opens("a.quux", "gio", ["open", documents.at("a.quux")], elsewhere);
  });
  await t.step("the entry in the app's folder never runs a program beside a document", async () => {
    writeFiles(documents.path, { [basename(executable)]: "#!/bin/sh\necho planted >&2\n" });
    Deno.chmodSync(documents.at(basename(executable)), 0o755);
    const args = ["launch", `${dirname(executable)}/${id}.desktop`, documents.at("a.rs")];
    const { printed } = desktop.start("gio", args, { cwd: documents.path });
    // A GLib that passes the entry's path starts the app.
    await eventually(async () =>
      assert(printed.stderr.includes("--install") || (await app.evaluate(() => heard)).includes("a.rs"))
    );
    assert.doesNotMatch(printed.stderr, /planted/);
  });
  await t.step("installing again follows an app that has moved", () => {
    Deno.renameSync(dirname(executable), app.built.app);
    executable = app.built.executable;
    succeeds("--install");
    assert.equal(
      Deno.realPathSync(/^Exec=(\S+)/m.exec(Deno.readTextFileSync(entry))[1]),
      Deno.realPathSync(executable),
    );
  });
  await t.step("a missing tool and a stray argument are named", () => {
    writeFiles(app.folder.path, { "few/readlink": { link: "/usr/bin/readlink" } });
    assert.match(
      attempt(["--install"], { PATH: app.folder.at("few") }).stderr,
      /shared-mime-info[^]*desktop-file-utils/,
    );
    const { code, stderr } = attempt(["--install", "now"]);
    assert.deepEqual([code, stderr.trim()], [2, 'error: --install takes no arguments. Remove "now".']);
  });
  await t.step("what the user added or changed is neither overwritten nor removed", () => {
    const icon = `icons/hicolor/256x256/apps/${id}.png`;
    const other = "[Desktop Entry]\nType=Application\nName=Other\nExec=true %f\nMimeType=text/x-python;\n";
    writeFiles(data(""), { [icon]: "mine", "applications/other.desktop": other, [`${id}/window.json`]: "{}" });
    const refused = attempt(["--install"]);
    assert.equal(refused.code, 1);
    assert.match(refused.stderr, /\.png" is not as --install wrote it\. Move it away/);
    assert.match(attempt(["--uninstall"]).stderr, /\.png" has changed/);
    assert.equal(Deno.readTextFileSync(data(icon)), "mine");
    assert.deepEqual(namesIn(data("")), ["applications", "icons", id]);
    assert.equal(
      Deno.readTextFileSync(data("applications/mimeinfo.cache")),
      "[MIME Cache]\ntext/x-python=other.desktop;\n",
    );
    assert.equal(typeOf("a.quux"), "text/plain");
  });
});
