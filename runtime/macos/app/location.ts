import type { Position } from "../../../bridge/protocol/calls.ts";
import type { Pointer } from "../../ffi/types.ts";
import type { LocationEvents, LocationShell } from "../../shell/mod.ts";
import { NSError } from "../declarations/foundation.ts";
import {
  CLAuthorizationStatus,
  CLError,
  CLLocation,
  CLLocationManager,
  CLLocationManagerDelegate,
} from "../declarations/location.ts";
import { implement } from "../objc/delegates.ts";

/** CoreLocation gives a negative number for what it does not know. */
const known = (value: number): number | null => value < 0 ? null : value;

function positionOf(location: Pointer): Position {
  const altitudeAccuracy = known(CLLocation.verticalAccuracy(location));
  return {
    ...CLLocation.coordinate(location),
    accuracy: CLLocation.horizontalAccuracy(location),
    altitude: altitudeAccuracy === null ? null : CLLocation.altitude(location),
    altitudeAccuracy,
    heading: known(CLLocation.course(location)),
    speed: known(CLLocation.speed(location)),
  };
}

export class MacLocation implements LocationShell {
  #manager?: Pointer;
  #events?: LocationEvents;

  start(events: LocationEvents): void {
    this.#events = events;
    const manager = this.#manager ??= this.#createManager();
    CLLocationManager.requestWhenInUseAuthorization(manager);
    CLLocationManager.startUpdatingLocation(manager);
    this.#reportAuthorization(manager);
  }

  stop(): void {
    this.#events = undefined;
    if (this.#manager) CLLocationManager.stopUpdatingLocation(this.#manager);
  }

  #reportAuthorization(manager: Pointer): void {
    const status = CLLocationManager.authorizationStatus(manager);
    const { NotDetermined, Denied, Restricted } = CLAuthorizationStatus;
    if (status === Denied || status === Restricted) {
      this.#events?.failed(true, "The user has denied access to the location");
    } else if (status !== NotDetermined) {
      this.#events?.allowed();
    }
  }

  #createManager(): Pointer {
    const manager = CLLocationManager["+new"]();
    const delegate = implement("LocationDelegate", CLLocationManagerDelegate, {
      "locationManager:didUpdateLocations:": (_, locations) => this.#events?.changed(positionOf(locations.at(-1)!)),
      "locationManager:didFailWithError:": (_, error) => {
        const code = NSError.code(error);
        // `LocationUnknown` means "not yet", and the manager keeps trying.
        if (code !== CLError.LocationUnknown) {
          this.#events?.failed(code === CLError.Denied, NSError.localizedDescription(error));
        }
      },
      "locationManagerDidChangeAuthorization:": () => this.#reportAuthorization(manager),
    });
    CLLocationManager["setDelegate:"](manager, delegate);
    return manager;
  }
}
