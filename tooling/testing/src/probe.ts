import {
  type Board,
  type Bus,
  type Cpu,
  type CpuContext,
  createMachine,
  type Fault,
  hex,
  type Machine,
  type Statistics,
  type Stop,
} from "@rtems/machine";

/** A processor with no instruction set. It runs functions of the test's, one a cycle, and idles without any. */
export class ProbeCpu implements Cpu {
  readonly registerNames: readonly string[] = ["a", "pc"];
  readonly program: (() => void)[] = [];
  idle: "sleeping" | "parked" = "sleeping";
  pc = 0;
  isSupervisor = true;
  isPoweredDown = false;
  interruptLevel = 0;
  resets = 0;
  /** Set only when a loader has started it. */
  stackTop: number | undefined;
  lastFault: Fault | undefined;
  private instructions = 0;
  private accumulator = 0;

  constructor(readonly context: CpuContext) {}

  get activity(): Cpu["activity"] {
    return this.program.length > 0 && !this.isPoweredDown ? "running" : this.idle;
  }

  get statistics(): Statistics {
    return { instructions: this.instructions, interpreted: this.instructions, regionsCompiled: 0 };
  }

  readRegister(name: string): number {
    return name === "pc" ? this.pc : this.accumulator;
  }

  writeRegister(name: string, value: number | bigint): void {
    this[name === "pc" ? "pc" : "accumulator"] = Number(value);
  }

  disassemble(address: number): { text: string; length: number } | undefined {
    return this.context.arena.find(address, 1) && { text: "probe", length: 1 };
  }

  reset(): void {
    this.resets++;
    this.pc = 0;
    this.stackTop = undefined;
    this.isPoweredDown = false;
  }

  start(entry: number, stackTop: number): void {
    this.pc = entry;
    this.stackTop = stackTop;
  }

  run(): void {
    const { time } = this.context;
    while (time.now < time.limit && this.activity === "running") {
      this.program.shift()?.();
      this.instructions++;
      time.now++;
    }
  }

  intercept(): void {
    throw new Error("A probe runs no instructions to intercept");
  }

  wake(): void {
    if (this.interruptLevel > 0) this.isPoweredDown = false;
  }

  setInterruptLevel(level: number): void {
    this.interruptLevel = level;
  }

  powerDown(): void {
    this.isPoweredDown = true;
  }
}

/** A board with a `ProbeCpu` in its processor's socket, so that a test can work its devices directly. */
export class Probe {
  readonly machine: Machine;
  readonly cpu: ProbeCpu;
  readonly bus: Bus;

  constructor(board: Board) {
    const create = (context: CpuContext): Cpu => new ProbeCpu(context);
    this.machine = createMachine({ ...board, cpu: { ...board.cpu, create } });
    this.cpu = this.machine.cpu as ProbeCpu;
    this.bus = this.cpu.context.bus;
  }

  /** Throws on a bus error. A test that expects one uses `bus`. */
  read(address: number, size: 1 | 2 | 4 = 4): number {
    const value = this.bus.read(address, size);
    if (typeof value === "object") throw new Error(`Cannot read ${hex(address)}: ${value.cause}`);
    return Number(value) >>> 0;
  }

  write(address: number, value: number, size: 1 | 2 | 4 = 4): void {
    const failure = this.bus.write(address, size, value);
    if (failure !== undefined) throw new Error(`Cannot write ${hex(address)}: ${failure.cause}`);
  }

  advance(cycles: number): Stop {
    return this.machine.run({ for: { cycles } });
  }

  /** Takes the interrupt that is requested, and returns its level or 0. */
  takeInterrupt(): number {
    const level = this.cpu.interruptLevel;
    if (level > 0) this.cpu.context.acknowledge(level);
    return level;
  }

  /** Takes the next interrupt and returns its level and cycle, or nothing if none comes in time. */
  awaitInterrupt(withinCycles: number): { level: number; cycle: number } | undefined {
    for (let waited = 0; waited < withinCycles && this.cpu.interruptLevel === 0; waited++) this.advance(1);
    const level = this.takeInterrupt();
    return level === 0 ? undefined : { level, cycle: this.machine.cycles };
  }

  /** Loads a program that starts at `entry`, which leaves the devices as a loader or as power-on does. */
  startAt(entry: number): this {
    this.machine.load(imageAt(entry, Uint8Array.of(1, 0, 0, 0)));
    return this;
  }
}

/** A program without symbols that starts at its first byte. */
export function imageAt(entry: number, data: Uint8Array): NonNullable<Machine["image"]> {
  const segments = [{ address: entry, data, size: data.length }];
  const symbols = { addressOf: (): undefined => undefined, locate: (): undefined => undefined };
  return { format: "raw", architecture: undefined, entry, segments, symbols };
}
