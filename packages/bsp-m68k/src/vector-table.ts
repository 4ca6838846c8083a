import type { Image } from "@rtems/image";
import type { Board } from "@rtems/machine";

/** The long word that an image puts at an address, if it puts one there. */
export function longWordIn({ segments }: Image, address: number): number | undefined {
  const segment = segments.find(
    (each) => address >= each.address && address + 4 <= each.address + each.data.length,
  );
  if (segment === undefined) return undefined;
  return new DataView(segment.data.buffer, segment.data.byteOffset).getUint32(address - segment.address);
}

/**
 * Whether an image begins with reset vectors that lead to its own entry point. A file that gives 0 as
 * its entry point may instead have code there, which shows in that neither vector makes sense.
 */
export function hasResetVectors(image: Image, { memory }: Board): boolean {
  const [stack, start] = [longWordIn(image, 0), longWordIn(image, 4)];
  if (stack === undefined || start === undefined) return false;
  if (image.entry) return start === image.entry;
  return (
    memory.some(({ at, size }) => stack >= at && stack <= at + size) ||
    (start % 2 === 0 && image.segments.some(({ address, size }) => start > address && start < address + size))
  );
}
