/** Where the cached bundle starts. As in an app, the libraries that few builds need are scripts beside it. */
import { loadLibrariesFrom } from "../common/libraries/mod.ts";

export { runCli } from "./mod.ts";

loadLibrariesFrom(import.meta.dirname!);
