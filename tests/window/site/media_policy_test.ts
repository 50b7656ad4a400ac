import assert from "node:assert/strict";
import { join } from "node:path";
import { PROJECT } from "../../support/files.ts";
import { runningApp } from "../../support/real_app.ts";

const POLICIES = [
  ["media-src 'self'", "plays"],
  ["default-src 'self'", "plays"],
  ["default-src 'none'; script-src 'self'; media-src 'self'", "plays"],
  ["default-src 'self'; block-all-mixed-content", "plays"],
  ["default-src 'self'; upgrade-insecure-requests", "plays"],
  ["default-src 'self'; media-src 'none'", "NotSupportedError"],
];

Deno.test("the app's own media play under a page's policy, if that allows them", async (t) => {
  const site = {
    "tone.wav": Deno.readFileSync(join(PROJECT, "tools/selftest/site/tone.wav")),
    "play.js": `new Audio("tone.wav").play().then(() => "plays", (error) => error.name)
      .then((outcome) => location.href = "index.html#" + outcome);`,
  };
  POLICIES.forEach(([policy], index) => {
    site[`${index}.html`] =
      `<meta http-equiv="Content-Security-Policy" content="${policy}"><script src="play.js"></script>`;
  });
  await using app = await runningApp(site, ["--origin", "scheme"], { openGL: true });
  for (const [index, [policy, outcome]] of POLICIES.entries()) {
    await t.step(policy, async () => {
      await app.goTo(`${index}.html`);
      assert.equal(await app.evaluate(() => location.hash), `#${outcome}`);
    });
  }
});
