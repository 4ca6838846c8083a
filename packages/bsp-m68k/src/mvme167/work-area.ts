import type { Image } from "@rtems/image";
import { type Adaptation, type Board, hex } from "@rtems/machine";
import { isRtems } from "../monitor/signatures.ts";

const END_OF_ADDRESSES = 0xffff_ffff;

/**
 * The linker script of RTEMS 6's BSP defines its RAM in terms of itself, which current GNU ld resolves
 * as 4 GiB at address 0. RTEMS would build its heap there. This finds the record of that area (its
 * start, its first free byte and its end) and makes it end where the board's DRAM does.
 */
export function boundWorkArea(image: Image, { memory }: Board): Adaptation | undefined {
  const [segment, ...others] = image.segments;
  const dram = memory.find(({ at, writable }) => at === 0 && writable);
  if (segment?.address !== 0 || dram === undefined || !isRtems(image)) return undefined;
  const { data } = segment;
  const words = new DataView(data.buffer, data.byteOffset, data.length);
  for (let at = (data.length - 12) & ~1; at >= 0; at -= 2) {
    if (words.getUint32(at + 8) !== END_OF_ADDRESSES) continue;
    const start = words.getUint32(at);
    if (start !== words.getUint32(at + 4) || start < data.length || start >= dram.size) continue;
    const bounded = Uint8Array.from(data);
    new DataView(bounded.buffer).setUint32(at + 8, dram.size);
    return {
      image: { ...image, segments: [{ address: 0, data: bounded, size: start }, ...others] },
      note: `the image was linked for 4 GiB of RAM, which a real board lacks; its work area now ends at ${hex(dram.size)}`,
    };
  }
  return undefined;
}
