import { type Eventually, type Routine, Status } from "@rtems/score";
import { buildName, Cost, type Executive } from "@rtems/score/internal";
import { Option } from "../constants.ts";
import type { CalendarTime } from "../managers/clock.ts";
import { StatusError } from "../status-error.ts";

/** An object's id. */
export type Id = number;

/** Up to four characters, or the word that `rtems_build_name` makes of them. */
export type Name = string | number;

export interface WaitOptions {
  /** False is RTEMS_NO_WAIT. */
  readonly wait?: boolean;
  /** In clock ticks. The default, 0, is RTEMS_NO_TIMEOUT: it waits for ever. */
  readonly timeout?: number;
}

/** Months and days count from 1. The fields from `hour` on are 0 unless they are given. */
export type TimeOfDay = Pick<CalendarTime, "year" | "month" | "day"> & Partial<CalendarTime>;

export const toCalendar = (time: TimeOfDay): CalendarTime => ({
  hour: 0,
  minute: 0,
  second: 0,
  ...time,
  ticks: u32(time.ticks ?? 0, "number of ticks"),
});

export const toName = (name: Name): number =>
  typeof name === "string" ? buildName(name) : u32(name, "name");

export const toOptions = ({ wait = true }: WaitOptions): number => (wait ? 0 : Option.noWait);

export function toTimeout(options: WaitOptions): number {
  if (typeof options !== "object")
    throw new TypeError(`Give a timeout as { timeout: ticks }, not ${options}`);
  return u32(options.timeout ?? 0, "timeout");
}

/** C's types rule these values out, so no manager checks for them. */
export function u32(value: number, what: string): number {
  if (!Number.isInteger(value) || value < 0 || value > 0xffff_ffff) {
    throw new RangeError(`The ${what} must be a whole number that fits 32 bits, not ${value}`);
  }
  return value;
}

/** For callers without types, whose misspelling would otherwise mean the default. */
export function oneOf<Choice extends string>(
  value: string,
  choices: readonly Choice[],
  what: string,
): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw new RangeError(`The ${what} must be one of ${choices.join(", ")}, not ${value}`);
}

export function callable<Callback>(callback: Callback, what: string): Callback {
  if (typeof callback === "function") return callback;
  throw new TypeError(`The ${what} must be a function, not ${String(callback)}`);
}

/** More reads than any program makes without a directive or `consume` between them. */
const MOST_READS_AT_ONCE = 1_000_000;

/** Makes directives of the managers' methods, for TypeScript. */
export class Caller {
  private lastRead = 0;
  private reads = 0;
  private readonly handlers = new WeakMap<object, unknown>();

  constructor(private readonly executive: Executive) {}

  /** Any status but success is thrown. */
  run(name: string, body: () => Eventually<Status>): Routine {
    return this.get<void>(name, body);
  }

  /** As `run`, returning what the directive puts out. */
  get<Value>(name: string, body: (out: (value: Value) => void) => Eventually<Status>): Routine<Value> {
    return this.handOut(name, this.checked(name, body));
  }

  /** As `run`, for something that touches no thread and so is allowed in a non-maskable interrupt. */
  serve(name: string, body: () => Status): Routine {
    return this.handOut(name, served(name, body));
  }

  /** For a directive whose result is no status. */
  plain<Value>(name: string, body: () => Eventually<Value>): Routine<Value> {
    return this.handOut(name, this.directive(name, body));
  }

  /** Every routine that the application gets passes through here, so that a forgotten `yield*` is an error. */
  handOut<Value>(name: string, routine: Routine<Value>): Routine<Value> {
    const { flows, checks } = this.executive;
    return flows.mustStart(routine, `Write yield* before ${name}: ${checks.actor} called it without`);
  }

  /** An application's handler, as a manager takes it. The same function always gives the same one. */
  handler<Args extends unknown[]>(
    callback: (...args: Args) => Eventually<unknown>,
    what: string,
  ): (...args: Args) => Routine {
    const { name } = callable(callback, what);
    const wrapped = (...args: Args): Routine => this.executive.flows.runNamed(name, () => callback(...args));
    if (!this.handlers.has(callback)) this.handlers.set(callback, wrapped);
    return this.handlers.get(callback) as typeof wrapped;
  }

  /** A value that only time can change. A loop that polls it and consumes nothing would hang the host. */
  poll<Value>(value: Value): Value {
    const { hardware, checks } = this.executive;
    this.reads = hardware.time.now === this.lastRead ? this.reads + 1 : 0;
    this.lastRead = hardware.time.now;
    if (this.reads < MOST_READS_AT_ONCE) return value;
    throw new Error(`No time passes while ${checks.actor} polls the clock: put yield* consume in the loop`);
  }

  private *checked<Value>(
    name: string,
    body: (out: (value: Value) => void) => Eventually<Status>,
  ): Routine<Value> {
    let result: Value | undefined;
    const status = yield* this.directive(name, () =>
      body((value) => {
        result = value;
      }),
    );
    if (status !== Status.SUCCESSFUL) throw new StatusError(name, status);
    return result as Value;
  }

  /** Afterwards it lets the processor take whatever has become due. */
  private *directive<Value>(name: string, body: () => Eventually<Value>): Routine<Value> {
    const { time } = this.executive.hardware;
    const result = yield* this.executive.directive(name, body);
    if (time.now >= time.limit) yield* spend(0);
    return result;
  }
}

export function* spend(cycles: number): Routine {
  yield { kind: "consume", cycles };
}

function* served(name: string, body: () => Status): Routine {
  const status = body();
  yield* spend(Cost.service);
  if (status !== Status.SUCCESSFUL) throw new StatusError(name, status);
}
