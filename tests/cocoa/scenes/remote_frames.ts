import assert from "node:assert/strict";
import { stateOf } from "../host/define.ts";
import { errorWithCode } from "../host/helpers.ts";
import { startNavigation } from "../stand_ins/later_policies.ts";
import { navigate } from "../stand_ins/web_delegates.ts";
import { pageStart } from "../stand_ins/web_messages.ts";
import { web } from "../stand_ins/webkit.ts";

const REMOTE = "https://example.com";

export default {
  "a remote frame loads only once it is kept from opened files, and cannot frame one": {
    files: { "a.html": "private" },
    args: ["a.html"],
    *play() {
      yield () => web.view.loads.length > 0;
      const content = stateOf(web.view.configuration.content);
      const frame = startNavigation(`${REMOTE}/`, { frame: "child" });
      assert.deepEqual([frame.isAllowed, content.rules], [undefined, undefined]);
      web.finishCompiling();
      assert.deepEqual([frame.isAllowed, content.rules[0].action], [true, { type: "block" }]);
      assert.equal(navigate(`${REMOTE}/next`, { frame: "child" }), "allow");

      const [{ url }] = pageStart().state.openings[0].items;
      const policies = [undefined, REMOTE].map((origin) => navigate(url, { frame: "child", origin }));
      assert.deepEqual(policies, ["allow", "cancel"]);
    },
  },

  "rules for remote frames that do not compile leave the app running, and sealed": {
    macos: "12",
    manifest: { network: "none", allowHost: ["example.com"] },
    logs: /Error 3/,
    *play() {
      yield () => web.finishCompiling;
      web.finishCompiling();
      yield () => web.view.loads.length > 0;
      const content = stateOf(web.view.configuration.content);
      const allowedHostRules = content.rules;
      const frame = startNavigation(`${REMOTE}/`, { frame: "child" });
      web.finishCompiling(errorWithCode(3));
      assert.equal(frame.isAllowed, true);
      assert.equal(allowedHostRules[0].action.type, "block");
      assert.equal(content.rules, allowedHostRules);
    },
  },
};
