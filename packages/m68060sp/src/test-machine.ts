import { m68k } from "@rtems/cpu-m68k";
import { Vector } from "@rtems/cpu-m68k/internal";
import type { Image } from "@rtems/image";
import { createMachine, defineBoard, type Machine, ram, type Tier } from "@rtems/machine";
import { ENTRIES } from "./installation.ts";
import { ModuleError } from "./layouts.ts";
import { findGap, PAGE, type Range, roundUp } from "./memory-map.ts";
import { callOutsOf, type PackageOptions, withSoftwarePackage } from "./software-package.ts";

export interface TestSetup extends Omit<PackageOptions, "at"> {
  /**
   * The user's own code, which is loaded but not started. Symbols such as `_060_isp_unimp` go into the vector
   * table, and take that half of the package over; those such as `_060_real_ovfl` become call-outs. Data at
   * address 0 is the vector table.
   */
  readonly handlers?: Image;
  readonly tier?: Tier;
}

export interface TestMachine {
  readonly machine: Machine;
  /** Free RAM, from the lowest address of a test module to the top of the stack. */
  readonly workspace: Range;
}

const VECTOR_TABLE_BYTES = 1024;
const LOW_RAM: Range = { at: 0, size: 16 * 2 ** 20 };
const STACK_BYTES = PAGE;

/** All that the tests expect of a handler for an enabled exception. */
const CLEAR_AND_RETURN = [
  ...[0xf327], // fsave -(sp)
  ...[0x3f7c, 0x6000, 0x0002], // move.w #idle,(2,sp)
  ...[0xf35f], // frestore (sp)+
  ...[0x4e73], // rte
];

export const bigEndian = (size: 2 | 4, values: readonly number[]): Uint8Array =>
  Uint8Array.from(values.flatMap((value) => [value >>> 24, value >>> 16, value >>> 8, value].slice(-size)));

/** RAM at the bottom of memory, and under every segment of the image. */
function ramFor(handlers: Image | undefined): Range[] {
  const ranges = [LOW_RAM];
  for (const { address, size } of handlers?.segments ?? []) {
    const last = ranges.pop() as Range;
    const [at, end] = [address - (address % PAGE), roundUp(address + size, PAGE)];
    if (at > last.at + last.size) ranges.push(last, { at, size: end - at });
    else ranges.push({ at: last.at, size: Math.max(last.size, end - last.at) });
  }
  return ranges;
}

/** The package and the vectors, once the user's symbols have had their say. */
function connect(setup: TestSetup): { options: PackageOptions; vectors: Map<number, number> } {
  const { handlers } = setup;
  const symbol = (name: string): number | undefined => handlers?.symbols.addressOf(`_060_${name}`);
  const options = { isp: setup.isp ?? "builtin", fpsp: setup.fpsp ?? "builtin" };
  const vectors = new Map<number, number>();
  for (const [vector, name] of Object.entries(ENTRIES)) {
    const address = symbol(name);
    if (address === undefined) continue;
    vectors.set(Number(vector), address);
    options[name === "isp_unimp" ? "isp" : "fpsp"] = "none";
  }
  const names = [...callOutsOf("isp", options.isp), ...callOutsOf("fpsp", options.fpsp)];
  const found = names.filter((name) => symbol(name) !== undefined).map((name) => [name, symbol(name)]);
  const hasTable = (handlers?.segments[0]?.address ?? 0) < VECTOR_TABLE_BYTES;
  if (vectors.size === 0 && found.length === 0 && !hasTable) {
    throw new ModuleError(
      "the handlers would go unused: they have no vector table at 0, no entry point such as _060_isp_unimp, " +
        "and no call-out that the package makes, such as _060_real_ovfl",
    );
  }
  return { options: { ...options, callOuts: { ...Object.fromEntries(found), ...setup.callOuts } }, vectors };
}

/** A bare 68060 with the package and the handlers in place, and room for a module of `moduleBytes`. */
export function createTestMachine(setup: TestSetup, moduleBytes: number): TestMachine {
  const { options, vectors } = connect(setup);
  const ranges = ramFor(setup.handlers);
  const size = roundUp(moduleBytes, PAGE) + PAGE + STACK_BYTES;
  const at = findGap(ranges, size);
  const board = defineBoard({
    name: "the test board",
    cpu: m68k({ model: "mc68060", clock: "50MHz" }),
    memory: [...ranges, { at, size }].map((range) => ram(range)),
  });
  const machine = createMachine(withSoftwarePackage(board, options), setup);
  if (setup.handlers !== undefined) machine.load(setup.handlers);

  const handler = bigEndian(2, CLEAR_AND_RETURN);
  machine.writeMemory(at, handler);
  for (let vector: number = Vector.fpInexact; vector <= Vector.fpSignalingNan; vector++) {
    const isEmpty = machine.readMemory(4 * vector, 4).every((byte) => byte === 0);
    if (isEmpty && !vectors.has(vector)) vectors.set(vector, at);
  }
  for (const [vector, address] of vectors) machine.writeMemory(4 * vector, bigEndian(4, [address]));
  return { machine, workspace: { at: at + handler.length, size: size - handler.length } };
}
