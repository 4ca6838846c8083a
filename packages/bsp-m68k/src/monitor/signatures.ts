/** What the bytes of an image tell of the system that it was built for. */

import type { Image } from "@rtems/image";
import { bytesOf } from "./caller.ts";

export function holds({ segments }: Image, bytes: readonly number[]): boolean {
  return segments.some(({ data }) => {
    for (let start = data.indexOf(bytes[0] ?? 0); start >= 0; start = data.indexOf(bytes[0] ?? 0, start + 1))
      if (bytes.every((byte, index) => data[start + index] === byte)) return true;
    return false;
  });
}

/** The instruction `trap #number`. */
export const trapBytes = (number: number): number[] => [0x4e, 0x40 + number];

export const isRtems = (image: Image): boolean => holds(image, bytesOf("RTEMS"));
