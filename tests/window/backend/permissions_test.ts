import assert from "node:assert/strict";
import { withBackend } from "../../support/backends.ts";
import { writeFiles } from "../../support/files.ts";
import { DRIVER_HOST, realApp } from "../../support/real_app.ts";
import { html, startServer } from "../../support/services.ts";

const BACKEND = `import process from "node:process";
export async function attempts(home: string, [near, far]: string[]) {
  const data = HTMLtoApp.app.dataFolder;
  const actions = {
    data: () => Deno.writeTextFileSync(data + "/a", ""),
    runtimeData: () => Deno.writeTextFileSync(data + "/../recent.json", ""),
    read: () => Deno.readTextFileSync(home + "/in/a"),
    write: () => Deno.writeTextFileSync(home + "/out/a", ""),
    near: async () => (await fetch(near)).text(),
    far: async () => (await fetch(far)).text(),
    env: () => Deno.env.get("LANG"),
    run: () => new Deno.Command("true").outputSync(),
    ffi: () => Deno.dlopen("libc.so.6", {}),
    sys: () => Deno.hostname(),
  };
  const allowed = [];
  for (const [name, action] of Object.entries(actions)) {
    try {
      await action();
      allowed.push(name);
    } catch (error) {
      if (error.name !== "NotCapable") throw error;
    }
  }
  return { allowed, variables: Object.keys(process.env) };
}`;

Deno.test("a back end has the permissions that it was built with, and no others", async (t) => {
  await using near = startServer(() => html(""));
  await using far = startServer(() => html(""));
  await using app = await realApp(withBackend(BACKEND));
  const { home } = app.desktop;
  const nearHost = new URL(near.url).host;
  writeFiles(home.path, { "in/a": "", "out/a": "" });

  async function attempts(flags) {
    app.built = app.rebuild(flags);
    await app.launch();
    const result = await app.evaluate((...args) => HTMLtoApp.backend.attempts(...args), home.path, [near.url, far.url]);
    await app.quit();
    return result;
  }
  const allowing = (...permissions) => permissions.flatMap((permission) => ["--backend-allow", permission]);

  await t.step("by default it reaches its data folder alone", async () => {
    assert.deepEqual(await attempts([]), { allowed: ["data"], variables: [] });
    assert.deepEqual([near.asked, far.asked], [[], []]);
  });

  await t.step("each flag grants its own kind", async () => {
    assert.deepEqual(await attempts(allowing("read=~/in", `net=${nearHost}`, "env=LANG", "ffi")), {
      allowed: ["data", "read", "near", "env", "ffi"],
      variables: ["LANG"],
    });
    const { allowed } = await attempts(allowing(`write=${home.at("out")}`, "net", "run=true", "sys=hostname"));
    assert.deepEqual(allowed, ["data", "write", "near", "far", "run", "sys"]);
  });

  await t.step("--network none leaves it the hosts of --allow-host", async () => {
    const sealed = ["--network", "none", "--allow-host", nearHost, "--allow-host", DRIVER_HOST];
    assert.deepEqual((await attempts([...allowing("net"), ...sealed])).allowed, ["data", "near"]);
  });
});
