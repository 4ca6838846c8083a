import { classify, Flag, FloatUnit, type Format, type Rounding } from "@rtems/softfloat";
import { ABORTED, type RegisterFile } from "@rtems/translator";
import { floatPair, state } from "../state.ts";
import { FpuMode } from "./gate.ts";
import { calculate, FPOPS, type Fpop, isComparison, type Kind } from "./operations.ts";

/** The fields of the floating-point state register (V8 manual, 4.4). The exception fields use `Flag`'s bits. */
const Fsr = {
  roundingShift: 30,
  trapEnableShift: 23,
  trapTypeShift: 14,
  queueNotEmpty: 1 << 13,
  fccShift: 10,
  accruedShift: 5,
  exceptions: 0x1f,
} as const;

const ROUNDINGS: readonly Rounding[] = ["nearestEven", "towardZero", "up", "down"];

const TrapType = {
  none: 0,
  IEEE_754_exception: 1,
  unimplemented_FPop: 3,
  sequence_error: 4,
  invalid_fp_register: 6,
};
type TrapTypeName = keyof typeof TrapType;

/** Values of the `lastFpop` register besides an `opf`. */
export const LastFpop = { accountedFor: 0, exact: -1 } as const;

export interface FpopInstance {
  readonly word: number;
  /** Nothing for one that this FPU lacks. */
  readonly operation: Fpop | undefined;
  readonly rd: number;
  readonly rs1: number;
  readonly rs2: number;
}

/** Appendix N: a signaling NaN is preferred to a quiet one, and `rs2` to `rs1`. */
function pickNaN(format: Format, operands: readonly bigint[]): bigint {
  const last = (kind: string): bigint | undefined =>
    operands.findLast((bits) => classify(format, bits) === kind);
  return last("signalingNaN") ?? (last("quietNaN") as bigint);
}

/**
 * The FSR, the deferred-trap queue, and exact arithmetic. An FPop that traps changes no register: it
 * waits in a queue of one, and the next floating-point instruction takes the trap (V8 manual, 7.2).
 */
export class Fpu {
  private readonly unit = new FloatUnit({
    tininess: "beforeRounding",
    defaultNaN: (format) => (1n << BigInt(format.width - 1)) - 1n,
    pickNaN,
  });
  private rounding = 0;
  private enabled = 0;
  private accrued = 0;
  private current = 0;
  private trapType: TrapTypeName = "none";
  private queued: { readonly address: number; readonly word: number } | undefined;
  private isPending = false;

  constructor(
    private readonly registers: RegisterFile,
    private readonly trap: (detail: string, queuedAddress: number | undefined) => void,
  ) {}

  reset(): void {
    this.queued = undefined;
    this.isPending = false;
    this.fsr = 0;
    this.trapType = "none";
  }

  get fsr(): number {
    this.accountForLastFpop();
    return (
      (this.rounding << Fsr.roundingShift) |
      (this.enabled << Fsr.trapEnableShift) |
      (TrapType[this.trapType] << Fsr.trapTypeShift) |
      (this.queued === undefined ? 0 : Fsr.queueNotEmpty) |
      (this.registers.get(state.fcc) << Fsr.fccShift) |
      (this.accrued << Fsr.accruedShift) |
      this.current
    );
  }

  /** `ftt` and `qne` cannot be written. */
  set fsr(value: number) {
    this.accountForLastFpop();
    this.rounding = value >>> Fsr.roundingShift;
    this.enabled = (value >> Fsr.trapEnableShift) & Fsr.exceptions;
    this.accrued = (value >> Fsr.accruedShift) & Fsr.exceptions;
    this.current = value & Fsr.exceptions;
    this.registers.set(state.fcc, (value >> Fsr.fccShift) & 3);
    this.unit.rounding = ROUNDINGS[this.rounding] as Rounding;
    this.unit.trapped = this.enabled;
    this.updateMode();
  }

  /** Storing the FSR clears `ftt`. */
  fsrStored(): void {
    this.trapType = "none";
  }

  /** Takes the pending trap or, while a handler has yet to empty the queue, a sequence error. */
  refuse(): typeof ABORTED {
    if (!this.isPending) {
      this.accountForLastFpop();
      this.trapType = "sequence_error";
    }
    const raised = Object.entries(Flag).filter(([, flag]) => this.current & flag);
    const which =
      this.trapType === "IEEE_754_exception" ? ` (${raised.map(([name]) => name).join(", ")})` : "";
    const source = this.isPending ? this.queued?.address : undefined;
    this.isPending = false;
    this.trap(this.trapType + which, source);
    return ABORTED;
  }

  /** Stores are how a handler saves the FPU, so only a pending trap stops them. */
  admitStore(): typeof ABORTED | undefined {
    return this.isPending ? this.refuse() : undefined;
  }

  /** The address and the instruction at the front of the queue, as `std %fq` stores them. */
  queueFront(): bigint | typeof ABORTED {
    if (this.isPending || this.queued === undefined) return this.refuse();
    return (BigInt(this.queued.address) << 32n) | BigInt(this.queued.word >>> 0);
  }

  dequeue(): void {
    this.queued = undefined;
    this.updateMode();
  }

  execute(instance: FpopInstance, address: number): void {
    this.accountForLastFpop();
    this.trapType = this.attempt(instance);
    if (this.trapType !== "none") {
      this.queued = { address, word: instance.word };
      this.isPending = true;
    }
    this.updateMode();
  }

  /** `f[number]`, or the group of registers that starts there. */
  read(kind: Kind, number: number): bigint {
    const pair = BigInt.asUintN(64, this.registers.get(floatPair(number)));
    if (kind === "q") return (pair << 64n) | this.read("d", number | 2);
    if (kind === "d") return pair;
    return number & 1 ? pair & 0xffff_ffffn : pair >> 32n;
  }

  write(kind: Kind, number: number, bits: bigint): void {
    if (kind === "q") {
      this.write("d", number, bits >> 64n);
      this.write("d", number | 2, bits);
    } else if (kind === "d") {
      this.registers.set(floatPair(number), BigInt.asIntN(64, bits));
    } else {
      const other = this.read("s", number ^ 1);
      this.write("d", number, number & 1 ? (other << 32n) | bits : (bits << 32n) | other);
    }
  }

  private attempt({ operation, rd, rs1, rs2 }: FpopInstance): TrapTypeName {
    if (operation === undefined) return "unimplemented_FPop";
    const { from, to } = operation;
    if ((from === "q" && (rs1 | rs2) & 3) || (to === "q" && rd & 3)) return "invalid_fp_register";
    this.unit.flags = 0;
    const result = calculate(this.unit, operation, this.read(from, rs1), this.read(from, rs2));
    const { flags } = this.unit;
    const trapped = flags & this.enabled;
    // A trap reports one exception (N.3). Only inexact comes with another, and it gives way.
    this.current = trapped & ~Flag.inexact || trapped || flags;
    if (trapped) return "IEEE_754_exception";
    this.accrued |= flags;
    if (isComparison(operation)) this.registers.set(state.fcc, Number(result));
    else this.write(to, rd, result);
    return "none";
  }

  /** An FPop that ran on the host's FPU left only its operands. Doing it again gives its `cexc`. */
  private accountForLastFpop(): void {
    const { registers, unit } = this;
    const last = registers.get(state.lastFpop);
    if (last === LastFpop.accountedFor) return;
    const operation = FPOPS.find(({ opf }) => opf === last);
    unit.flags = 0;
    if (operation !== undefined) {
      const width = operation.from === "d" ? 64 : 32;
      const left = BigInt.asUintN(width, registers.get(state.lastFpopLeft));
      calculate(unit, operation, left, BigInt.asUintN(width, registers.get(state.lastFpopRight)));
    }
    this.current = unit.flags;
    this.trapType = "none";
    registers.set(state.lastFpop, LastFpop.accountedFor);
  }

  private updateMode(): void {
    let mode: number = this.accrued & ~this.enabled & Flag.inexact ? FpuMode.hardware : FpuMode.exactOnly;
    if (this.unit.rounding !== "nearestEven") mode = FpuMode.software;
    this.registers.set(state.fpuMode, this.queued === undefined ? mode : FpuMode.blocked);
  }
}
