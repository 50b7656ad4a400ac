/** WebKitGTK does not say which origin wants a device. So the app's own frames say when it is they who ask. */
import type { Device } from "../../protocol/calls.ts";
import type { Channel } from "../channel.ts";
import type { FramePatch } from "../frame.ts";

type Request = (constraints?: MediaStreamConstraints) => Promise<unknown>;

export function announceDeviceRequests({ call }: Channel): FramePatch {
  function announce(
    prototype: object | undefined,
    name: string,
    wanted: (constraints?: MediaStreamConstraints) => Device[],
  ): void {
    const methods = prototype as Record<string, Request> | undefined;
    const original = methods?.[name];
    if (!methods || !original) return;
    methods[name] = async function (this: unknown, ...args): Promise<unknown> {
      const devices = wanted(...args);
      call("devices.asking", { devices, begun: true });
      try {
        return await original.apply(this, args);
      } finally {
        call("devices.asking", { devices, begun: false });
      }
    };
  }

  return (frame) => {
    announce(frame.MediaDevices?.prototype, "getUserMedia", (constraints) => [
      ...constraints?.video ? ["camera" as const] : [],
      ...constraints?.audio ? ["microphone" as const] : [],
    ]);
    for (const name of ["read", "readText"]) announce(frame.Clipboard?.prototype, name, () => ["clipboard"]);
  };
}
