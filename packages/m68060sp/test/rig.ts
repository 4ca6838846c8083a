import { m68k } from "@rtems/cpu-m68k";
import { createMachine, defineBoard, ram } from "@rtems/machine";
import { assembleM68kWithLabels, imageAt } from "@rtems/testing";
import { type Module, type ModuleKind, type PackageOptions, withSoftwarePackage } from "../src/index.ts";

export const CODE = 0x1000;
export const DATA = 0x8000;

export const boardWith = (model = "mc68060") =>
  defineBoard({ cpu: m68k({ model, clock: "50MHz" }), memory: [ram({ at: 0, size: "64KiB" })] });

/** A module of our own. Its code may use `top`, the start of its call-out section. */
export const moduleOf = <Kind extends ModuleKind>(
  kind: Kind,
  entries: string[],
  source: string,
): Module<Kind> => ({
  kind,
  code: assembleM68kWithLabels(
    `top = 0; ${entries.map((label) => `bra.l ${label}; nop`).join("; ")}; ${source}`,
    128,
  ).bytes,
});

/** Assembly that leaves the address of the call-out at an offset in A5. */
export const findCallOut = (offset: number) => `lea (top,pc),a5; adda.l (${offset},a5),a5`;

/** Runs a program up to its end, or up to its label `handler`, which it may put in the vector table. */
export function run(source: string, options: PackageOptions = {}, { model = "mc68060", tier = "auto" } = {}) {
  const program = `DATA = ${DATA}; ${source}; end: stop #0x2700; handler: stop #0x2700`;
  const { bytes, labels } = assembleM68kWithLabels(program, CODE);
  const machine = createMachine(withSoftwarePackage(boardWith(model), options), { tier }).load(
    imageAt(CODE, bytes),
  );
  const stop = machine.run({ for: "1s" });
  const read = (name: string) => machine.cpu.readRegister(name);
  const hexAt = (address: number, length: number) =>
    Buffer.from(machine.readMemory(address, length)).toString("hex");
  const at = (label: string) => labels.get(label) as number;
  return {
    machine,
    stop,
    read,
    hexAt,
    at,
    /** The label of the `stop` that it has passed, if any. */
    reached: ["end", "handler"].find((label) => machine.cpu.pc === at(label) + 4),
    /** The exception frame on the stack, with labels in place of addresses. */
    frame(length: number) {
      const view = new DataView(machine.readMemory(Number(read("sp")), length).buffer);
      const named = (value: number) => [...labels].find(([, address]) => address === value)?.[0] ?? value;
      const longs = [2, 8, 12]
        .filter((offset) => offset < length)
        .map((offset) => named(view.getUint32(offset)));
      return [view.getUint16(6), ...longs];
    },
  };
}

/** Assembly that makes `handler` the program's own for a vector. */
export const catching = (vector: number) => `move.l #handler,${4 * vector}`;
