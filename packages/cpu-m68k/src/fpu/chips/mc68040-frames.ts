/** The 68040's state frames (M68040 manual, 9.8), with the fields that Motorola's FPSP relies on. */

import { type Exact, significandAt } from "@rtems/softfloat/internal";
import {
  BIAS,
  EXPONENT,
  type Extended,
  fromExact,
  fromLongs,
  isInfinite,
  isNotANumber,
  isZero,
  lacksIntegerBit,
  magnitudeOf,
  toExact,
  toLongs,
} from "../arithmetic/extended.ts";
import { Formats } from "../arithmetic/formats.ts";
import { operationOf } from "../arithmetic/operations.ts";
import { extensionOf, isStore } from "../command.ts";
import { Exception } from "../control.ts";
import { type Frame, type Request, rawSource } from "./chip.ts";

export const VERSION = 0x41;
/** In long words. A short frame is a header and the end of a busy one. */
export const Length = { idle: 1, short: 13, busy: 25 } as const;

/** Places in a busy frame, in long words. */
const Field = {
  cuSavePc: 2,
  wbtemp: 6,
  cmdreg3b: 13,
  nonMaskable: 14,
  stag: 15,
  cmdreg1b: 16,
  dtag: 17,
  flags: 18,
  fptemp: 19,
  etemp: 22,
} as const;

/** E1 is an exception of the conversion unit, E3 one of the normalization unit, and T one of a store. */
export const Flag = { e1: 1 << 26, e3: 1 << 25, t: 1 << 20 } as const;

const Tag = { normal: 0, zero: 1, infinity: 2, nan: 3, denormal: 4, narrowDenormal: 5 } as const;
const TAG_SHIFT = 29;
/** Beside a tag: the 16th bit of the operand's exponent, which lets it fall below the format's range. */
const LOW_EXPONENT = 1 << 28;
const GUARD_BITS_SHIFT = 23;

/** The exceptions that a frame raises whether or not they are enabled: SNAN to UNFL in the FPSR's order. */
const NON_MASKABLE = Exception.snan | Exception.operr | Exception.ovfl | Exception.unfl;
const NON_MASKABLE_SHIFT = 5;
const UNSUPPORTED = 1 << 20;

/** The value of CU_SAVEPC with which software hands back an instruction to be finished. */
const RESUME = 0xfe;
/** Frames give `fsqrt` this opmode. */
const FSQRT = { opmode: 4, internal: 5 } as const;

export const header = (length: number): number => (VERSION << 24) | ((4 * (length - 1)) << 16);

function tagOf(x: Extended): number {
  if (isZero(x)) return Tag.zero;
  if (isInfinite(x)) return Tag.infinity;
  if (isNotANumber(x)) return Tag.nan;
  return lacksIntegerBit(x) ? Tag.denormal : Tag.normal;
}

/** The three bits below the 64th: guard, round and sticky. */
function guardBits(value: Exact): number {
  const last = magnitudeOf(value) - 65;
  const kept = significandAt(value, last);
  const isExact = kept << BigInt(last - value.exponent) === value.significand;
  return (Number(kept & 3n) << 1) | (isExact ? 0 : 1);
}

export interface Contents {
  readonly length: number;
  readonly flags: number;
  /** The `Exception`s that cannot be masked, or an unsupported data type. */
  readonly raises: number | "unsupported";
  /** What the FPU was about to write back, and the exact value that it came from. */
  readonly result?: { readonly image: Extended; readonly exact: Exact };
}

export function buildFrame(request: Request, { length, flags, raises, result }: Contents): Frame {
  const frame = new Array<number>(Length.busy).fill(0);
  const put = (field: number, x: Extended): unknown => frame.splice(field, 3, ...toLongs(x));
  const { source, destination, image, operation } = request;
  const command = operation?.opmode === FSQRT.opmode ? request.command | FSQRT.internal : request.command;
  const raw = rawSource(request);
  const other = isStore(command) ? source : destination;

  put(Field.etemp, raw?.isDenormal ? raw : isZero(source) ? fromExact(toExact(source)) : source);
  put(Field.fptemp, other);
  frame[Field.stag] = (raw?.isDenormal ? Tag.narrowDenormal : tagOf(source)) << TAG_SHIFT;
  frame[Field.dtag] = tagOf(other) << TAG_SHIFT;
  frame[Field.cmdreg1b] = command << 16;
  // The later stage has bits 5 to 2 of the opmode rotated.
  frame[Field.cmdreg3b] = ((command & 0x3c3) | ((command & 0x38) >> 1) | ((command & 4) << 3)) << 16;
  frame[Field.flags] = flags | (isStore(command) ? Flag.t : 0);
  frame[Field.nonMaskable] =
    raises === "unsupported" ? UNSUPPORTED : (raises & NON_MASKABLE) << NON_MASKABLE_SHIFT;

  if (request.format === Formats.packed && !isStore(command)) {
    frame.splice(Field.etemp - 1, 4, image[0], 0, image[1], image[2]);
  }
  if (result !== undefined) {
    const fields = flags & Flag.e3 ? [Field.wbtemp] : [Field.fptemp, Field.etemp];
    for (const field of fields) put(field, result.image);
    frame[Field.stag] = (frame[Field.stag] as number) | (guardBits(result.exact) << GUARD_BITS_SHIFT);
  }
  return [header(length), ...frame.slice(Length.busy - length + 1)];
}

/** Reads a short or a busy frame. */
export class FrameReader {
  constructor(private readonly frame: Frame) {}

  get hasException(): boolean {
    return (this.long(Field.flags) & (Flag.e1 | Flag.e3)) !== 0;
  }

  get isOfStore(): boolean {
    return (this.long(Field.flags) & Flag.t) !== 0;
  }

  get raises(): Contents["raises"] {
    const bits = this.long(Field.nonMaskable);
    return bits & UNSUPPORTED ? "unsupported" : (bits >> NON_MASKABLE_SHIFT) & NON_MASKABLE;
  }

  /** The instruction that software has prepared for the FPU to finish, if any. */
  get resumption(): Request | undefined {
    if (this.frame.length !== Length.busy || this.long(Field.cuSavePc) >>> 24 !== RESUME) return undefined;
    const command = this.long(Field.cmdreg1b) >>> 16;
    const opmode = extensionOf(command);
    const operation = operationOf(opmode === FSQRT.internal ? FSQRT.opmode : opmode);
    if (operation === undefined || isStore(command)) return undefined;
    const source = this.operand(Field.etemp, Field.stag);
    const destination = this.operand(Field.fptemp, Field.dtag);
    return { command, operation, format: undefined, image: [0, 0, 0], source, destination };
  }

  private long(field: number): number {
    return this.frame[field - Length.busy + this.frame.length] as number;
  }

  private operand(field: number, tagField: number): Extended {
    const x = fromLongs([this.long(field), this.long(field + 1), this.long(field + 2)]);
    const tag = this.long(tagField);
    const isBelowRange =
      tag >>> TAG_SHIFT === Tag.normal && tag & LOW_EXPONENT && (x.signExponent & EXPONENT) > BIAS;
    const value = toExact(x);
    return isBelowRange ? fromExact({ ...value, exponent: value.exponent - EXPONENT - 1 }) : x;
  }
}
