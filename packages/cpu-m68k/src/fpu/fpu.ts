import type { M68kProcessor } from "../processor.ts";
import { floatRegister, state } from "../state.ts";

export class Fpu {
  constructor(private readonly cpu: M68kProcessor) {}

  reset(): void {
    for (const name of ["fpcr", "fpsr", "fpiar"] as const) this.writeControl(name, 0);
  }

  /** The 68060's PCR has been written. */
  configurationChanged(): void {}

  writeControl(name: "fpcr" | "fpsr" | "fpiar", value: number): void {
    this.cpu.engine.registers.set(state[name], value);
  }

  writeData(register: number, bits: bigint): void {
    const { signAndExponent, significand } = floatRegister(register);
    this.cpu.engine.registers.set(signAndExponent, Number(bits >> 64n));
    this.cpu.engine.registers.set(significand, BigInt.asIntN(64, bits));
  }
}
