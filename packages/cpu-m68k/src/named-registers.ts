import type { M68kProcessor } from "./processor.ts";
import { floatRegister, GENERAL_NAMES, generalRegister, Sr, state } from "./state.ts";

const ALIASES: Readonly<Record<string, string>> = { sp: "a7", fp: "a6", ssp: "isp" };

interface Accessor {
  get(): number | bigint;
  set(value: bigint): void;
}

/**
 * The architectural registers by name, for the host. Besides those listed, it knows `sp`, `fp`, `ssp`,
 * `ccr`, the model's control registers and, with an FPU, `fp0` to `fp7`, `fpcr`, `fpsr` and `fpiar`.
 */
export class NamedRegisters {
  readonly listed: readonly string[];
  private readonly accessors = new Map<string, Accessor>();

  constructor(private readonly cpu: M68kProcessor) {
    const { hasSeparateStacks, hasVbr } = cpu.features;
    const stacks = hasSeparateStacks ? ["usp", "isp", "msp"] : ["usp", "ssp"];
    this.listed = [...GENERAL_NAMES, "pc", "sr", ...stacks, ...(hasVbr ? ["vbr"] : [])];
  }

  readAll(): Record<string, number | bigint> {
    const values: Record<string, number | bigint> = {};
    for (const name of this.listed) values[name] = this.accessor(name).get();
    return values;
  }

  accessor(name: string): Accessor {
    const known = this.accessors.get(name);
    if (known !== undefined) return known;
    const accessor = this.makeAccessor(Object.hasOwn(ALIASES, name) ? (ALIASES[name] as string) : name);
    this.accessors.set(name, accessor);
    return accessor;
  }

  private makeAccessor(name: string): Accessor {
    const { cpu } = this;
    const { engine, status, controls, features } = cpu;
    const { registers } = engine;
    const word = (get: () => number, set: (value: number) => void): Accessor => ({
      get: () => get() >>> 0,
      set: (value) => set(Number(BigInt.asIntN(32, value))),
    });
    if (GENERAL_NAMES.includes(name)) {
      const register = generalRegister(GENERAL_NAMES.indexOf(name));
      return word(
        () => registers.get(register),
        (value) => registers.set(register, value),
      );
    }
    if (name === "pc")
      return word(
        () => cpu.pc,
        (value) => cpu.continueAt(value),
      );
    if (name === "sr")
      return word(
        () => status.read(),
        (value) => status.write(value),
      );
    if (name === "ccr")
      return word(
        () => status.read() & ~Sr.systemByte,
        (value) => status.write(status.system | (value & 0xff)),
      );
    if (name === "isp" || controls.has(name))
      return word(
        () => controls.read(name),
        (value) => controls.write(name, value),
      );
    if (features.hasFpu && (name === "fpcr" || name === "fpsr" || name === "fpiar"))
      return word(
        () => registers.get(state[name]),
        (value) => cpu.fpu.writeControl(name, value),
      );
    if (features.hasFpu && /^fp[0-7]$/.test(name)) {
      const { signAndExponent, significand } = floatRegister(Number(name[2]));
      return {
        get: () =>
          (BigInt(registers.get(signAndExponent)) << 64n) | BigInt.asUintN(64, registers.get(significand)),
        set: (value) => cpu.fpu.writeData(Number(name[2]), BigInt.asUintN(80, value)),
      };
    }
    throw new RangeError(`The ${features.name} has no register named "${name}"`);
  }
}
