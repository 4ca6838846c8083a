import { erc32 } from "@rtems/bsp-erc32";
import { leon3 } from "@rtems/bsp-leon";
import type { Image } from "@rtems/image";
import { findMisfit } from "@rtems/machine";

export const boards = { erc32, leon3 } as const;

export type BoardName = keyof typeof boards;

export function boardThatFits(image: Image): BoardName | undefined {
  return (Object.keys(boards) as BoardName[]).find((name) => findMisfit(boards[name], image) === undefined);
}
