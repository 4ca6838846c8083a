/** Bytes, or a string such as `"16MiB"`. */
export type Size = number | `${number}${"B" | "KiB" | "MiB" | "GiB"}`;

/** Hertz, or a string such as `"50MHz"`. */
export type Frequency = number | `${number}${"Hz" | "kHz" | "MHz" | "GHz"}`;

/** Simulated time: a string such as `"10ms"`, or a number of cycles. */
export type Duration = `${number}${"ns" | "us" | "ms" | "s" | "min" | "h"}` | { readonly cycles: number };

const SIZE_UNITS = { B: 1, KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30 };
const FREQUENCY_UNITS = { Hz: 1, kHz: 1e3, MHz: 1e6, GHz: 1e9 };
const DURATION_UNITS = { ns: 1e-9, us: 1e-6, ms: 1e-3, s: 1, min: 60, h: 3600 };

function parse(what: string, quantity: number | string, units: Readonly<Record<string, number>>): number {
  if (typeof quantity === "number" && quantity >= 0 && Number.isFinite(quantity)) return quantity;
  const [, amount, unit = ""] = /^(\d+\.?\d*(?:e[+-]?\d+)?|\.\d+) ?([a-zA-Z]+)$/.exec(String(quantity)) ?? [];
  if (!Object.hasOwn(units, unit) || !Number.isFinite(Number(amount))) {
    throw new RangeError(
      `"${quantity}" is not a ${what}: write a number and one of ${Object.keys(units).join(", ")}`,
    );
  }
  return Number(amount) * (units[unit] as number);
}

export const toBytes = (size: Size): number => parse("size", size, SIZE_UNITS);

export const toHertz = (frequency: Frequency): number =>
  Math.round(parse("frequency", frequency, FREQUENCY_UNITS));

/** The nearest whole number of cycles. A malformed duration is a `RangeError`. */
export function toCycles(duration: Duration, hertz: number): number {
  if (typeof duration !== "object")
    return Math.round(parse("duration", String(duration), DURATION_UNITS) * hertz);
  if (!(duration.cycles >= 0)) throw new RangeError(`${duration.cycles} is not a number of cycles`);
  return Math.round(duration.cycles);
}

/** An address or a register's value as messages write it: at least eight hexadecimal digits. */
export const hex = (value: number | bigint): string => `0x${value.toString(16).padStart(8, "0")}`;
