import assert from "node:assert/strict";
import { nameForType } from "../../../runtime/dialogs/file_names.ts";
import { unwantedItems } from "../../../runtime/webkit/context_menu.ts";
import { parseFeatures } from "../../../runtime/window/navigation/window_features.ts";

Deno.test("the features of window.open are read as a browser reads them", () => {
  assert.deepEqual(parseFeatures(" Width = 300px,innerHeight=200 left=-5,screenY=0"), {
    isPopup: true,
    x: -5,
    y: 0,
    width: 300,
    height: 200,
  });
  const bars = "menubar,scrollbars=1,status=yes";
  for (const tab of ["", "noopener,noreferrer", "popup=0,width=300", `${bars},location`, `${bars},toolbar=true`]) {
    assert.equal(parseFeatures(tab).isPopup, false, tab);
  }
  for (const popup of ["popup", "resizable", "width=0", bars, `${bars},location=no`, `popup=1,${bars},location`]) {
    assert.equal(parseFeatures(popup).isPopup, true, popup);
  }
});

Deno.test("a context menu keeps one separator between what is left, and none at its ends", () => {
  const kindOf = (item) => item.startsWith("-") ? "separator" : item === "Back" ? "browser" : "other";
  const menu = ["Back", "-1", "Copy", "-2", "Back", "-3", "Inspect", "-4"];
  assert.deepEqual(unwantedItems(menu, kindOf), ["Back", "-1", "-2", "Back", "-4"]);
});

Deno.test("a download without a name is named after its type", () => {
  const types = ["image/png", "application/pdf", "application/octet-stream", "made/up", undefined];
  assert.deepEqual(types.map(nameForType), ["Untitled.png", "Untitled.pdf", "Untitled", "Untitled", "Untitled"]);
});
