import assert from "node:assert/strict";
import { join } from "node:path";
import { BackendRunner } from "../../../runtime/backend/worker/mod.ts";
import { CLI_ENV } from "../../support/cli.ts";
import { PROJECT, tempFolder } from "../../support/files.ts";

const HOST = join(PROJECT, "runtime/backend/process/main.ts");

Deno.test("an order to kill a back end that has ended meanwhile spares the one after it", async () => {
  const manifest = {
    id: "com.example.notes",
    name: "Notes",
    version: "1.0.0",
    target: "linux-x64",
    executable: "notes",
    backend: { permissions: {} },
  };
  const deno = `DENO_DIR='${CLI_ENV.DENO_DIR}' exec '${Deno.execPath()}'`;
  using app = tempFolder({
    "notes": `#!/bin/sh\n${deno} run -A --quiet --no-config --unstable-worker-options '${HOST}'`,
    "resources/app.json": manifest,
    "resources/backend.js": "export default { fetch: () => new Response(String(Deno.pid)) };",
  });
  Deno.chmodSync(app.at("notes"), 0o755);
  Deno.env.set("HOME", app.path);
  Deno.env.delete("XDG_DATA_HOME");
  const secrets = [];
  const runner = new BackendRunner({ manifest, resources: app.at("resources") }, (event, detail) => {
    if (event === "backend.listening") secrets.push(detail.secret);
  });
  runner.introduction = { key: "key", platform: "linux" };
  const askPid = async () => Number(await (await runner.answer(new Request("http://localhost/api"))).text());

  await askPid();
  await runner.kill({ secret: secrets[0], reason: "" });
  const second = await askPid();
  await runner.kill({ secret: secrets[0] });
  assert.equal(await askPid(), second);
  assert.equal(secrets.length, 2);
  await runner.kill({ reason: "" });
});
