/** GeoClue, the desktop's location service. */
import type { Pointer } from "../../ffi/types.ts";
import type { LocationEvents, LocationShell } from "../../shell/mod.ts";
import { callMethod, type Service, subscribe } from "../dbus.ts";
import { variant } from "../variants.ts";

const NAME = "org.freedesktop.GeoClue2";
const PROPERTIES = "org.freedesktop.DBus.Properties";
const MANAGER: Service = {
  bus: "system",
  name: NAME,
  path: "/org/freedesktop/GeoClue2/Manager",
  interface: `${NAME}.Manager`,
};
const GCLUE_ACCURACY_LEVEL_EXACT = 8;

export class LinuxLocation implements LocationShell {
  #events?: LocationEvents;
  #client?: Service;

  constructor(private readonly id: string) {}

  start(events: LocationEvents): void {
    this.#events = events;
    this.#call(MANAGER, "GetClient", [], ([path]) => {
      const client = { ...MANAGER, path: path as string, interface: `${NAME}.Client` };
      if (!this.#client) subscribe(client, (_, [, location]) => this.#read(location as string));
      this.#client = client;
      const set = (name: string, value: Pointer, next: () => void): void =>
        this.#call({ ...client, interface: PROPERTIES }, "Set", [
          variant.string(client.interface),
          variant.string(name),
          variant.boxed(value),
        ], next);
      set("DesktopId", variant.string(this.id), () => {
        set(
          "RequestedAccuracyLevel",
          variant.uint32(GCLUE_ACCURACY_LEVEL_EXACT),
          // GeoClue answers once the user has agreed.
          () => this.#call(client, "Start", [], () => this.#events?.allowed()),
        );
      });
    });
  }

  stop(): void {
    this.#events = undefined;
    if (this.#client) callMethod(this.#client, "Stop", [], () => {});
  }

  #call(service: Service, method: string, args: Pointer[], next: (result: unknown[]) => void): void {
    callMethod(service, method, args, (result) => {
      if (result instanceof Error) this.#events?.failed(result.message.includes("AccessDenied"), result.message);
      else if (this.#events) next(result);
    });
  }

  #read(path: string): void {
    this.#call(
      { ...MANAGER, path, interface: PROPERTIES },
      "GetAll",
      [variant.string(`${NAME}.Location`)],
      ([fields]) => {
        const { Latitude, Longitude, Accuracy, Altitude, Heading, Speed } = Object.fromEntries(
          fields as [string, number][],
        );
        // GeoClue gives -1 for an unknown value, and the lowest double for an unknown altitude.
        this.#events?.changed({
          latitude: Latitude,
          longitude: Longitude,
          accuracy: Accuracy,
          altitude: Altitude > -Number.MAX_VALUE ? Altitude : null,
          altitudeAccuracy: null,
          heading: Heading >= 0 ? Heading : null,
          speed: Speed >= 0 ? Speed : null,
        });
      },
    );
  }
}
