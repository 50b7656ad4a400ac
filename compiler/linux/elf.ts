import { viewOf } from "../../common/bytes.ts";
import type { Architecture } from "../host/targets.ts";

const ELF_MAGIC = 0x7F454C46;
const E_MACHINE_OFFSET = 18;
/** EM_X86_64 and EM_AARCH64 in elf.h. */
const E_MACHINES: Record<number, Architecture> = { 62: "x64", 183: "arm64" };

export function elfArchitectureOf(program: Uint8Array): Architecture | undefined {
  const view = viewOf(program);
  return view.getUint32(0) === ELF_MAGIC ? E_MACHINES[view.getUint16(E_MACHINE_OFFSET, true)] : undefined;
}
