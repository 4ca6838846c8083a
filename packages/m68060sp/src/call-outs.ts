import { type M68kProcessor, type Size, Sr, Vector, vectorName } from "@rtems/cpu-m68k/internal";
import type { CpuState } from "@rtems/machine";
import { faultStatus, longRegister, topFrame } from "./exception-frame.ts";
import type { CallOutName, ModuleKind } from "./layouts.ts";

/** What a call-out in TypeScript can reach. It finds the registers and the stack as guest code would. */
export interface CallOutContext {
  readonly cpu: CpuState;
  /** Unsigned, or nothing if the bus refuses. */
  read(address: number, size: 1 | 2 | 4): number | undefined;
  /** Whether the bus accepted it. */
  write(address: number, size: 1 | 2 | 4, value: number): boolean;
}

/**
 * Unless it moves the PC, it returns as guest code would: a subroutine with `rts`, and an exit with
 * `rte`, after clearing any floating-point exception that it was called for.
 */
type HostCallOut = (context: CallOutContext) => void;

interface Printing {
  print_string(text: string): void;
  print_number(value: number): void;
}

/** Each is the address of guest code, or a function. */
export type CallOuts<Kind extends ModuleKind> = {
  readonly [Name in CallOutName<Kind>]?:
    | number
    | (Name extends keyof Printing ? Printing[Name] : HostCallOut);
};

/** What runs in place of a call-out's first instruction. */
export type Routine = (cpu: M68kProcessor) => void;

/** The exit for each exception that a package passes on. Line F has a second one, for a disabled FPU. */
export const EXITS: Readonly<Record<number, CallOutName<"isp" | "fpsp">>> = {
  [Vector.busError]: "real_access",
  [Vector.divideByZero]: "real_divbyzero",
  [Vector.chk]: "real_chk",
  [Vector.trapcc]: "real_trap",
  [Vector.trace]: "real_trace",
  [Vector.lineF]: "real_fline",
  [Vector.fpUnordered]: "real_bsun",
  [Vector.fpInexact]: "real_inex",
  [Vector.fpDivideByZero]: "real_dz",
  [Vector.fpUnderflow]: "real_unfl",
  [Vector.fpOperandError]: "real_operr",
  [Vector.fpOverflow]: "real_ovfl",
  [Vector.fpSignalingNan]: "real_snan",
};

export const isExit = (name: string): boolean =>
  name === "real_fpu_disabled" || Object.values<string>(EXITS).includes(name);

/** About what the shortest guest code would take. It also keeps a loop of call-outs from stopping the clock. */
const Cycles = { subroutine: 10, exit: 17 } as const;
const LONGEST_STRING = 4096;

function contextOf(cpu: M68kProcessor): CallOutContext {
  return {
    cpu,
    read(address, size) {
      const value = cpu.bus.read(address, size);
      return typeof value === "number" ? value : undefined;
    },
    write: (address, size, value) => cpu.bus.write(address, size, value) === undefined,
  };
}

function returnFromSubroutine(cpu: M68kProcessor): void {
  const address = longRegister(cpu, "sp");
  const target = cpu.bus.read(address, 4);
  if (typeof target === "number") {
    cpu.writeRegister("sp", address + 4);
    cpu.continueAt(target);
  } else {
    cpu.exceptions.busError({ kind: "read", address, size: 4 }, target);
  }
}

function dismiss(cpu: M68kProcessor): void {
  const { vector } = topFrame(cpu);
  if (vector >= Vector.fpUnordered && vector <= Vector.fpSignalingNan) cpu.fpu.save();
  cpu.exceptions.returnFromException();
}

function stringAt({ read }: CallOutContext, address: number): string {
  let text = "";
  for (
    let code = read(address, 1);
    code && text.length < LONGEST_STRING;
    code = read(address + text.length, 1)
  )
    text += String.fromCharCode(code);
  return text;
}

/** The test modules pass their one argument on the stack. */
function withArgument(name: string, print: (argument: never) => void): HostCallOut {
  return (context) => {
    const argument = context.read(Number(context.cpu.readRegister("sp")) + 4, 4) ?? 0;
    print((name === "print_string" ? stringAt(context, argument) : argument) as never);
  };
}

/** Makes a routine of a function that a user gave for a call-out. */
export function routineFor(name: string, callOut: (argument: never) => void): Routine {
  const body = name.startsWith("print_") ? withArgument(name, callOut) : (callOut as HostCallOut);
  const isDone = name.endsWith("_done");
  const hasFrame = isDone || isExit(name);
  return (cpu) => {
    const { pc } = cpu;
    cpu.time.now += hasFrame ? Cycles.exit : Cycles.subroutine;
    body(contextOf(cpu));
    if (cpu.pc !== pc) return;
    if (isDone) cpu.exceptions.returnFromException();
    else if (hasFrame) dismiss(cpu);
    else returnFromSubroutine(cpu);
  };
}

/** The default exit: to the program's own handler for the frame on the stack, in its vector table of the moment. */
export function passToProgram(cpu: M68kProcessor): void {
  const { exceptions } = cpu;
  const { vector } = topFrame(cpu);
  // Motorola's package changes a frame into another exception's without the processor's knowing.
  if (exceptions.latest !== undefined && exceptions.latest.vector !== vector) {
    const registers = vector === Vector.trace ? undefined : exceptions.latest.registers;
    exceptions.latest = { name: vectorName(vector), vector, pc: exceptions.latest.pc, registers };
  }
  cpu.time.now += Cycles.subroutine;
  exceptions.enterHandler(vector);
}

const register = ({ cpu }: CallOutContext, name: string): number => Number(cpu.readRegister(name));

/** The memory call-outs take an address in A0, and leave zero in D1 if they succeed. */
const reporting =
  (access: (context: CallOutContext, address: number) => boolean): HostCallOut =>
  (context) =>
    context.cpu.writeRegister("d1", access(context, register(context, "a0")) ? 0 : 1);

const reader = (size: Size): HostCallOut =>
  reporting((context, address) => {
    const value = context.read(address, size);
    context.cpu.writeRegister("d0", value ?? 0);
    return value !== undefined;
  });

const writer = (size: Size): HostCallOut =>
  reporting((context, address) => context.write(address, size, register(context, "d0")));

/** D0 bytes to A1, in the long words in which the FPU itself would move them. */
const copy = reporting((context, from) => {
  const to = register(context, "a1");
  const count = register(context, "d0") & 0xffff;
  const size = count % 4 === 0 ? 4 : 1;
  for (let offset = 0; offset < count; offset += size) {
    const value = context.read(from + offset, size);
    if (value === undefined || !context.write(to + offset, size, value)) return false;
  }
  return true;
});

/** Nothing is paged, but `cas` must not meet a bus error inside the package. D0 flags the supervisor, D1 a long word. */
const lockPage: HostCallOut = (context) => {
  const size = register(context, "d1") & 0xff ? 4 : 2;
  const isThere = context.read(register(context, "a0"), size) !== undefined;
  context.cpu.writeRegister(
    "d0",
    isThere ? 0 : faultStatus("read", size, register(context, "d0") & 0xff ? Sr.supervisor : 0),
  );
};

const DEFAULTS: CallOuts<"isp" | "fpsp"> = {
  isp_done: () => {},
  fpsp_done: () => {},
  real_lock_page: lockPage,
  real_unlock_page: ({ cpu }) => cpu.writeRegister("d0", 0),
  imem_read: copy,
  dmem_read: copy,
  dmem_write: copy,
  imem_read_word: reader(2),
  imem_read_long: reader(4),
  dmem_read_byte: reader(1),
  dmem_read_word: reader(2),
  dmem_read_long: reader(4),
  dmem_write_byte: writer(1),
  dmem_write_word: writer(2),
  dmem_write_long: writer(4),
};

/** The routine for a call-out that the user has left out, if it has one. */
export function defaultRoutine(name: string): Routine | undefined {
  if (isExit(name)) return passToProgram;
  const callOut = DEFAULTS[name as keyof typeof DEFAULTS];
  return typeof callOut === "function" ? routineFor(name, callOut) : undefined;
}
