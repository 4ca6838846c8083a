import type { Clock } from "@rtems/machine";
import type { Routine } from "./routine.ts";
import { type Watchdog, WatchdogQueue } from "./watchdogs.ts";

export const NANOSECONDS_A_SECOND = 1_000_000_000n;

/** RTEMS's clock starts at the beginning of 1988. */
export const EPOCH_1988_SECONDS = 567_993_600;

/** Clock ticks, uptime and the time of day, with the watchdogs that wait on them. */
export class Timekeeper {
  ticks = 0;
  isTimeOfDaySet = false;
  /** The time of day at uptime 0, in nanoseconds since 1970. */
  bootTime: bigint = BigInt(EPOCH_1988_SECONDS) * NANOSECONDS_A_SECOND;
  /** The cycle at which the clock driver started. Without one, only ticks move the time. */
  private startCycle: number | undefined;
  private readonly byTick = new WatchdogQueue();
  private readonly bySecond = new WatchdogQueue();

  constructor(
    private readonly clock: Clock,
    readonly microsecondsPerTick: number,
  ) {}

  get ticksPerSecond(): number {
    return Math.floor(1e6 / this.microsecondsPerTick);
  }

  /** In nanoseconds. */
  get uptime(): bigint {
    if (this.startCycle === undefined) return BigInt(this.ticks) * BigInt(this.microsecondsPerTick) * 1000n;
    return this.toNanoseconds(this.clock.now - this.startCycle);
  }

  /** In nanoseconds since 1970. */
  get timeOfDay(): bigint {
    return this.bootTime + this.uptime;
  }

  /** Whole seconds since 1970. */
  get seconds(): number {
    return Number(this.timeOfDay / NANOSECONDS_A_SECOND);
  }

  toNanoseconds(cycles: number): bigint {
    return (BigInt(cycles) * NANOSECONDS_A_SECOND) / BigInt(this.clock.frequency);
  }

  driverStarted(): void {
    this.startCycle = this.clock.now;
  }

  /** Watchdogs that the new time has passed expire at once. */
  *setTimeOfDay(nanoseconds: bigint): Routine {
    this.bootTime = nanoseconds - this.uptime;
    this.isTimeOfDaySet = true;
    yield* this.bySecond.expire(this.seconds);
  }

  after(ticks: number, watchdog: Watchdog): void {
    this.byTick.insert(watchdog, this.ticks + ticks);
  }

  /** `seconds` counts from 1970. */
  at(seconds: number, watchdog: Watchdog): void {
    this.bySecond.insert(watchdog, seconds);
  }

  *tick(): Routine {
    yield* this.byTick.expire(++this.ticks);
    if (!this.bySecond.isEmpty) yield* this.bySecond.expire(this.seconds);
  }
}
