import { m68k } from "@rtems/cpu-m68k";
import { type M68kProcessor, Vector } from "@rtems/cpu-m68k/internal";
import { type PackageOptions, withSoftwarePackage } from "@rtems/m68060sp";
import { createMachine, defineBoard, type Machine, ram } from "@rtems/machine";
import { Area, type Case } from "./m68060sp-cases.ts";
import { bytesOf } from "./m68060sp-operands.ts";

/** All that a program and its handlers can see of an instruction, by name. */
export type Observation = Record<string, number | bigint | string>;

const HANDLER = 0x1000;
/** An exception that the instruction leaves pending is taken at the first of these. */
const FNOPS = [0xf280, 0, 0xf280, 0];
const END = 0x4e4f;
const FRAME_BYTES: Readonly<Record<number, number>> = { 0: 8, 2: 12, 3: 12, 4: 16 };
/** After these, the handler could only run the instruction again. */
const FINAL: readonly number[] = [Vector.busError, Vector.lineF, Vector.fpUnordered, Vector.trap0 + 15];
const CYCLE_LIMIT = 2_000_000;

const digits = (bytes: Uint8Array): string => Buffer.from(bytes).toString("hex");

/** A 68060 with one package, whose every handler notes what it is shown, clears the exception and returns. */
export class Rig {
  readonly machine: Machine;
  private readonly cpu: M68kProcessor;
  private seen: Observation = {};
  private exceptions = 0;

  constructor(options: PackageOptions) {
    const cpu = m68k({ model: "mc68060", clock: "50MHz" });
    const board = defineBoard({ cpu, memory: [ram({ at: 0, size: "64KiB" })] });
    this.machine = createMachine(withSoftwarePackage(board, options));
    this.cpu = this.machine.hardware.cpu as M68kProcessor;
    for (let vector = 0; vector < 64; vector++)
      this.machine.writeMemory(4 * vector, Uint8Array.from(bytesOf(BigInt(HANDLER), 4)));
    this.cpu.intercept(HANDLER, 2, () => () => this.handle());
  }

  run({ words, registers, data }: Case): Observation {
    const { machine, cpu } = this;
    const code = [...words, ...FNOPS, END].flatMap((word) => bytesOf(BigInt(word), 2));
    machine.writeMemory(Area.code, Uint8Array.from(code));
    machine.writeMemory(Area.data, data);
    cpu.fpu.reset();
    cpu.writeRegister("ssp", Area.stack);
    cpu.writeRegister("usp", 0);
    for (const [name, value] of Object.entries(registers)) cpu.writeRegister(name, value);
    cpu.writeRegister("pc", Area.code);
    const seen: Observation = {};
    this.seen = seen;
    this.exceptions = 0;
    seen.stop = machine.run({ for: { cycles: CYCLE_LIMIT } }).kind;
    // The last frame holds the program's status register.
    for (const name of Object.keys(registers))
      seen[name === "sr" ? "usp" : name] = cpu.readRegister(name === "sr" ? "usp" : name);
    // Whatever lies below the supervisor's stack pointer is scratch.
    const sp = Number(cpu.readRegister("ssp"));
    const start = sp < Area.data + Area.dataBytes ? Math.max(sp, Area.data) : Area.data;
    seen.memory = digits(machine.readMemory(start, Area.data + Area.dataBytes - start));
    return seen;
  }

  private handle(): void {
    const { machine, cpu, seen } = this;
    const sp = Number(cpu.readRegister("sp"));
    const word = cpu.bus.peek(sp + 6) ?? 0;
    const vector = (word & 0xfff) >> 2;
    const name = `exception ${++this.exceptions}`;
    machine.hardware.time.now++;
    seen[name] = digits(machine.readMemory(sp, FRAME_BYTES[word >> 12] ?? 8));
    seen[`${name} vector`] = vector;
    seen[`${name} is in the package`] = Number(cpu.bus.peek(sp + 2) !== 0);
    seen[`${name} fpsr`] = cpu.fpu.fpsr;
    seen[`${name} fpiar`] = cpu.fpu.fpiar;
    if (vector >= Vector.fpUnordered && vector <= Vector.fpSignalingNan) {
      const [first = 0, high = 0, low = 0] = cpu.fpu.save();
      seen[`${name} status`] = first & 0xffff;
      const operand = (BigInt(first >>> 16) << 64n) | (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
      if (vector !== Vector.fpUnordered) seen[`${name} operand`] = operand;
    }
    if (FINAL.includes(vector)) {
      machine.pause();
      return;
    }
    // One trace is enough.
    cpu.bus.write(sp, 2, (cpu.bus.peek(sp) ?? 0) & 0x3fff);
    cpu.exceptions.returnFromException();
  }
}
