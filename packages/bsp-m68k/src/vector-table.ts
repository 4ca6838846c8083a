import type { Image } from "@rtems/image";
import type { Board, Firmware } from "@rtems/machine";

const TOP_OF_24_BITS = 2 ** 24;
/** The one instruction that programs begin with and that looks like half of a stack pointer. */
const ORI_TO_SR = 0x007c;

/** The long word that an image puts at an address, if it puts one there. */
function longWordIn({ segments }: Image, address: number): number | undefined {
  const segment = segments.find(
    (each) => address >= each.address && address + 4 <= each.address + each.data.length,
  );
  if (segment === undefined) return undefined;
  return new DataView(segment.data.buffer, segment.data.byteOffset).getUint32(address - segment.address);
}

/**
 * The reset vectors that an image begins with, if they lead to its own entry point. A file that gives
 * 0 as its entry point may have code there instead, which does not look like a stack pointer.
 */
export function resetVectorsOf(
  image: Image,
  { memory }: Board,
): { stack: number; start: number } | undefined {
  const [stack, start] = [longWordIn(image, 0), longWordIn(image, 4)];
  if (stack === undefined || start === undefined) return undefined;
  const isInMemory = (address: number): boolean =>
    memory.some(({ at, size }) => address >= at && address <= at + size);
  const looksLikeVectors =
    (stack <= TOP_OF_24_BITS || isInMemory(stack)) && (stack >>> 16 !== ORI_TO_SR || isInMemory(start));
  return (image.entry ? start === image.entry : looksLikeVectors) ? { stack, start } : undefined;
}

/** Resets the processor into an image that has reset vectors, and enters any other at its entry point. */
export const vectorTableLoader: Firmware = {
  bootsFromReset: (image, board) => resetVectorsOf(image, board) !== undefined,
  // The image may be for another architecture, so its start address has to make sense as well.
  recognizes(image, board) {
    const start = resetVectorsOf(image, board)?.start ?? 0;
    return (
      start >= 8 &&
      start % 2 === 0 &&
      image.segments.some(({ address, size }) => start >= address && start < address + size)
    );
  },
};
