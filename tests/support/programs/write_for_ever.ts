/** Saves one file over and over, each time filled with the next letter. With `once`, it prints how one save ends. */
import { openItem, useHome } from "../file_bridge.ts";

const [path, home, once] = Deno.args;
useHome(home);
const call = openItem(path);
for (let count = 0;; count++) {
  try {
    call("writeText", { text: String.fromCharCode(97 + count % 26).repeat(4e6) });
    console.log("saved");
  } catch (error) {
    console.log(error.code, error.message);
  }
  if (once) break;
}
