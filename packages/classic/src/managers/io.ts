import { type Eventually, type Routine, Status, type Word } from "@rtems/score";
import { type Executive, settle } from "@rtems/score/internal";
import type { Out } from "./manager.ts";

export const DRIVER_ENTRIES = ["initialize", "open", "close", "read", "write", "control"] as const;

export type DriverEntry = (typeof DRIVER_ENTRIES)[number];

/** An entry that is missing, or returns nothing, succeeds. */
export type Driver = {
  readonly [Entry in DriverEntry]?:
    | ((major: number, minor: number, argument: Word) => Eventually<Status | undefined> | Eventually)
    | undefined;
};

const ANY_MAJOR = 0;

const isEmpty = (driver: Driver | undefined): boolean =>
  driver?.initialize === undefined && driver?.open === undefined;

export class Io {
  private readonly drivers: (Driver | undefined)[];
  private areInitialized = false;

  constructor(
    private readonly executive: Executive,
    configured: readonly Driver[],
    maximum: number,
  ) {
    this.drivers = Array.from(
      { length: Math.max(maximum, configured.length) },
      (_, major) => configured[major],
    );
  }

  *initializeAll(): Routine {
    this.areInitialized = true;
    for (const major of this.drivers.keys()) yield* this.call("initialize", major, 0, 0);
  }

  *call(entry: DriverEntry, major: number, minor: number, argument: Word): Routine<Status> {
    if (major >= this.drivers.length) return Status.INVALID_NUMBER;
    const status = yield* settle<unknown>(this.drivers[major]?.[entry]?.(major, minor, argument));
    return (status ?? Status.SUCCESSFUL) as Status;
  }

  register(wanted: number, driver: Driver | undefined, out: Out<number>): Eventually<Status> {
    const { drivers } = this;
    if (this.executive.interrupts.nestLevel > 0) return Status.CALLED_FROM_ISR;
    out?.(drivers.length);
    if (out === undefined || isEmpty(driver)) return Status.INVALID_ADDRESS;
    if (wanted >= drivers.length) return Status.INVALID_NUMBER;
    const major = wanted === ANY_MAJOR ? drivers.findIndex(isEmpty) : wanted;
    if (major < 0) return Status.TOO_MANY;
    if (!isEmpty(drivers[major])) return Status.RESOURCE_IN_USE;
    drivers[major] = driver;
    out(major);
    return this.areInitialized ? this.call("initialize", major, 0, 0) : Status.SUCCESSFUL;
  }

  unregister(major: number): Status {
    if (this.executive.interrupts.nestLevel > 0) return Status.CALLED_FROM_ISR;
    if (major >= this.drivers.length) return Status.UNSATISFIED;
    this.drivers[major] = undefined;
    return Status.SUCCESSFUL;
  }
}
