import { type Eventually, type Routine, Status } from "@rtems/score";
import { buildName, Cost, type Executive } from "@rtems/score/internal";
import { Option } from "../constants.ts";
import { StatusError } from "../status-error.ts";

/** An object's id. */
export type Id = number;

/** Up to four characters, or the word that `rtems_build_name` makes of them. */
export type Name = string | number;

export interface WaitOptions {
  /** False is RTEMS_NO_WAIT. */
  readonly wait?: boolean;
  /** In clock ticks. The default is to wait for ever. */
  readonly timeout?: number;
}

export const toName = (name: Name): number =>
  typeof name === "string" ? buildName(name) : u32(name, "name");

export const toOptions = ({ wait = true }: WaitOptions): number => (wait ? 0 : Option.noWait);

export const toTimeout = ({ timeout = 0 }: WaitOptions): number => u32(timeout, "timeout");

/** C's types rule these values out, so no manager checks for them. */
export function u32(value: number, what: string): number {
  if (!Number.isInteger(value) || value < 0 || value > 0xffff_ffff) {
    throw new RangeError(`The ${what} must be a whole number that fits 32 bits, not ${value}`);
  }
  return value;
}

/** Makes directives of the managers' methods, for TypeScript. */
export class Caller {
  constructor(private readonly executive: Executive) {}

  /** Any status but success is thrown. */
  *run(name: string, body: () => Eventually<Status>): Routine {
    const status = yield* this.plain(name, body);
    if (status !== Status.SUCCESSFUL) throw new StatusError(name, status);
  }

  /** As `run`, returning what the directive puts out. */
  *get<Value>(name: string, body: (out: (value: Value) => void) => Eventually<Status>): Routine<Value> {
    let result: Value | undefined;
    yield* this.run(name, () =>
      body((value) => {
        result = value;
      }),
    );
    return result as Value;
  }

  /** As `run`, for something that touches no thread and so is allowed in a non-maskable interrupt. */
  *serve(name: string, body: () => Status): Routine {
    const status = body();
    yield { kind: "consume", cycles: Cost.service };
    if (status !== Status.SUCCESSFUL) throw new StatusError(name, status);
  }

  /** For a directive whose result is no status. Afterwards it lets the processor take whatever has become due. */
  *plain<Value>(name: string, body: () => Eventually<Value>): Routine<Value> {
    const { time } = this.executive.hardware;
    const result = yield* this.executive.directive(name, body);
    if (time.now >= time.limit) yield { kind: "consume", cycles: 0 };
    return result;
  }
}
