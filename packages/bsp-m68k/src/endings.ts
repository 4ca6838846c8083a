import type { Ending } from "@rtems/machine";

/** RTEMS's fatal sources. */
export const FatalSource = { exit: 5, exception: 9 } as const;

export const exitWith = (status: number): Ending => ({ fatal: { source: FatalSource.exit, code: status } });
