/** Registers every stand-in. */
import "../host/start_gnustep.ts";
import "./full_screen.ts";
import "./location.ts";
import "./panels.ts";
import "./status_bar.ts";
import "./tabs.ts";
import "./web_delegates.ts";
import "./web_messages.ts";
import "./web_requests.ts";

export { hooks } from "./appkit.ts";
