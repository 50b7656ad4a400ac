/** An update that is killed, or that meets a disk which it cannot write to. */
import assert from "node:assert/strict";
import { dirname } from "node:path";
import { explained } from "../../runtime/updater/obstacles.ts";
import { fingerprint } from "../support/bundles.ts";
import { namesIn } from "../support/files.ts";
import { eventually, run, start } from "../support/process.ts";
import { INSTALL, isForPieces, printedBy, smallApp, stalling } from "../support/updates.ts";

Deno.test("a kill leaves the old app or the new, and the next launch clears the rest", async () => {
  await using small = await smallApp();
  const before = fingerprint(small.app);
  function assertCleared(expected) {
    assert.deepEqual(namesIn(dirname(small.app)), [".com.example.notes.update", "Notes"]);
    assert.deepEqual(fingerprint(small.app), expected);
    small.updater().clearLeftovers();
    assert.deepEqual([namesIn(dirname(small.app)), fingerprint(small.app)], [["Notes"], expected]);
  }
  // The host holds back the first of the pieces, and then the last.
  for (const heldBack of [1, 2]) {
    let count = 0;
    small.host.answer = (request, usual) => {
      if (isForPieces(request) && ++count === heldBack) return usual({ edit: (all) => stalling(all.subarray(0, -1)) });
    };
    await using child = start(INSTALL[0], [...INSTALL.slice(1), small.app]);
    await eventually(() => assert.equal(count, heldBack));
    await assert.rejects(small.updater().install(() => {}), { code: "exists", message: /Another copy/ });
    child.kill("SIGKILL");
    await child.exited();
    assertCleared(before);
  }
  small.host.answer = undefined;
  assert.equal(await printedBy([...INSTALL, small.app]), "installed 1.1.0\n");
  assertCleared(fingerprint(small.next));
});

Deno.test("a kill between two renames leaves the old app in its place", async () => {
  await using small = await smallApp();
  const before = fingerprint(small.app);
  const next = small.folder.at("next");
  const program = `import { replaceInTwoSteps } from "${import.meta.resolve("../../runtime/updater/replace.ts")}";
    const [app, next] = Deno.args;
    const { renameSync } = Deno;
    Deno.renameSync = (from, to) => to === app ? Deno.kill(Deno.pid, "SIGKILL") : renameSync(from, to);
    await replaceInTwoSteps(app, next);`;
  const args = ["eval", "--no-config", program, small.app, next];
  assert.equal((await new Deno.Command(Deno.execPath(), { args }).output()).signal, "SIGKILL");
  await eventually(() => assert.deepEqual(fingerprint(small.app), before));
});

Deno.test("a disk that cannot take the update leaves the app whole, and the user is told what to do", async (t) => {
  await using small = await smallApp();
  const before = fingerprint(small.app);
  const isolated = ["unshare", "--map-root-user", "--mount", "sh", "-c"];
  const canMount = run(isolated[0], [...isolated.slice(1), "mount -t tmpfs none apps"], { cwd: small.folder.path })
    .code === 0;
  function onOwnDisk(prepare) {
    const script = `mkdir -p disk && mount -t tmpfs -o size=1800k none disk && cp -a apps/Notes disk && ${prepare} &&
      "$@" disk/Notes; diff -r apps/Notes disk/Notes && ls -A disk`;
    return printedBy([...isolated, script, "sh", ...INSTALL], small.folder.path);
  }

  await t.step("a full one", async () => {
    if (canMount) return assert.match(await onOwnDisk("true"), /^io: The disk is full\. Make room.*\nNotes\n$/);
    // Where a process may mount nothing, a limit on each file's size makes a write fail partway.
    const limited = ["sh", "-c", `trap '' XFSZ; prlimit --fsize=700000 "$@"`, "sh", ...INSTALL, small.app];
    assert.match(await printedBy(limited), /^io: The update cannot be written/);
  });
  await t.step("a read-only one", async () => {
    const message = /read-only disk\. Quit it, move its folder/;
    assert.match(
      explained(Object.assign(new Error("Read-only file system"), { code: "EROFS" }), "", small.manifest).message,
      message,
    );
    if (canMount) assert.match(await onOwnDisk("mount -o remount,ro,bind disk"), message);
  });
  await t.step("a folder that the user may not change", async () => {
    const unprivileged = Deno.uid() === 0 ? ["setpriv", "--bounding-set", "-dac_override,-dac_read_search"] : [];
    for (const folder of [dirname(small.app), small.app]) {
      Deno.chmodSync(folder, 0o555);
      const printed = await printedBy([...unprivileged, ...INSTALL, small.app]);
      Deno.chmodSync(folder, 0o755);
      assert.match(printed, /^read-only: You may not change .* Ask its owner/);
    }
  });
  assert.deepEqual([namesIn(dirname(small.app)), fingerprint(small.app)], [["Notes"], before]);
});
