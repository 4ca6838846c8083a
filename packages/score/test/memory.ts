import { Arena } from "@rtems/translator";
import { GuestMemory } from "../src/guest-memory.ts";

export const RAM = 0x1_0000;
export const ROM = 0x4_0000;

/** 64 KiB each of RAM and ROM, with no machine around them. */
export function memoryFor(pointerBytes, maximumAlignment = 8) {
  const arena = new Arena([
    { base: RAM, size: 0x1_0000, writable: true },
    { base: ROM, size: 0x1_0000, writable: false },
  ]);
  return new GuestMemory(
    { arena },
    { pointerBytes, maximumAlignment, stackAlignment: 8, minimumStackSize: 4096 },
  );
}
