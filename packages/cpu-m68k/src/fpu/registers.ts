import type { RegisterFile } from "@rtems/translator";
import { floatRegister, state } from "../state.ts";
import type { Extended } from "./arithmetic/extended.ts";
import { Attention, Fpcr, Fpsr } from "./control.ts";

export type ControlName = "fpcr" | "fpsr" | "fpiar";

/** The bits of each control register that exist, in the order in which `fmovem` stores the registers. */
export const CONTROL_MASKS: Readonly<Record<ControlName, number>> = {
  fpcr: Fpcr.implemented,
  fpsr: Fpsr.implemented,
  fpiar: -1,
};

/** The FPU's registers, as the host sees them. */
export class FpuRegisters {
  constructor(private readonly file: RegisterFile) {}

  get fpcr(): number {
    return this.file.get(state.fpcr);
  }

  get fpsr(): number {
    return this.file.get(state.fpsr);
  }

  get fpiar(): number {
    return this.file.get(state.fpiar) >>> 0;
  }

  writeControl(name: ControlName, value: number): void {
    this.file.set(state[name], value & CONTROL_MASKS[name]);
    if (name === "fpcr") this.attend(Attention.enabled, (value & Fpcr.enables) !== 0);
  }

  read(number: number): Extended {
    const { signAndExponent, significand } = floatRegister(number);
    return {
      signExponent: this.file.get(signAndExponent),
      significand: BigInt.asUintN(64, this.file.get(significand)),
    };
  }

  write(number: number, x: Extended): void {
    const { signAndExponent, significand } = floatRegister(number);
    this.file.set(signAndExponent, x.signExponent);
    this.file.set(significand, x.significand);
  }

  /** From 80 bits. */
  writeData(number: number, bits: bigint): void {
    this.write(number, { signExponent: Number(bits >> 64n), significand: BigInt.asUintN(64, bits) });
  }

  protected needs(attention: number): boolean {
    return (this.file.get(state.fpuAttention) & attention) !== 0;
  }

  protected attend(attention: number, isNeeded: boolean): void {
    const others = this.file.get(state.fpuAttention) & ~attention;
    this.file.set(state.fpuAttention, isNeeded ? others | attention : others);
  }
}
