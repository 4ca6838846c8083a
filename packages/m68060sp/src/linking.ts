import { M68kProcessor } from "@rtems/cpu-m68k/internal";
import { hex, type Machine } from "@rtems/machine";
import { type CallOuts, defaultRoutine, type Routine, routineFor } from "./call-outs.ts";
import {
  CALL_OUT_SECTION_BYTES,
  ENTRY_BYTES,
  type EntryName,
  layoutOf,
  type Module,
  ModuleError,
  type ModuleKind,
} from "./layouts.ts";

export interface LinkOptions<Kind extends ModuleKind> {
  /** The address of the call-out section or, for a library, of the first entry point. */
  readonly at: number;
  readonly callOuts?: CallOuts<Kind>;
}

export interface LinkedModule<Kind extends ModuleKind> {
  readonly at: number;
  /** The call-out section, the module, and an `illegal` instruction for each call-out that is not guest code. */
  readonly bytes: Uint8Array;
  readonly entries: Readonly<Record<EntryName<Kind>, number>>;
  /** Copies it into memory and connects the call-outs that are functions. `machine.load` disconnects them. */
  loadInto(machine: Machine): void;
}

const ILLEGAL = 0x4afc;
const STUB_BYTES = 2;

/** By default `cas` and `cas2` go back to the package's own code for them. */
const REENTRIES: Readonly<Record<string, string>> = { real_cas: "isp_cas", real_cas2: "isp_cas2" };

export function checkCodeAddress(what: string, address: unknown): void {
  if (typeof address === "number" && address >>> 0 === address && address % 2 === 0) return;
  const shown = typeof address === "number" && address >>> 0 === address ? hex(address) : String(address);
  throw new ModuleError(`${what} needs an even address below 4 GiB, not ${shown}`);
}

export class Linkage<Kind extends ModuleKind> implements LinkedModule<Kind> {
  readonly at: number;
  readonly bytes: Uint8Array;
  readonly entries: Readonly<Record<EntryName<Kind>, number>>;
  private readonly routines: Routine[] = [];
  private readonly firstStub: number;

  constructor({ kind, code }: Module<Kind>, { at, callOuts }: LinkOptions<Kind>) {
    const layout = layoutOf(kind);
    const given: Readonly<Record<string, number | ((argument: never) => void) | undefined>> = callOuts ?? {};
    const slots = Object.entries(layout.callOuts);
    const stranger = Object.keys(given).find((name) => !Object.hasOwn(layout.callOuts, name));
    if (stranger !== undefined) throw new ModuleError(`${kind} has no call-out ${stranger}`);
    checkCodeAddress(kind, at);

    const codeOffset = slots.length > 0 ? CALL_OUT_SECTION_BYTES : 0;
    const stubOffset = codeOffset + code.length + (code.length % 2);
    const entries = Object.fromEntries(
      layout.entries.map((name, n) => [name, at + codeOffset + n * ENTRY_BYTES]),
    );
    const bytes = new Uint8Array(stubOffset + slots.length * STUB_BYTES);
    if (at + bytes.length > 2 ** 32) throw new ModuleError(`${kind} does not fit above ${hex(at)}`);
    const view = new DataView(bytes.buffer);
    bytes.set(code, codeOffset);
    for (const [name, slot] of slots) {
      const target = given[name] ?? entries[REENTRIES[name] ?? ""];
      if (target === undefined || typeof target === "function") {
        const routine = target === undefined ? defaultRoutine(name) : routineFor(name, target);
        if (routine === undefined) throw new ModuleError(`${kind} needs the call-out ${name}`);
        const stub = stubOffset + this.routines.length * STUB_BYTES;
        this.routines.push(routine);
        view.setUint16(stub, ILLEGAL);
        view.setUint32(slot, stub);
      } else {
        checkCodeAddress(`the call-out ${name}`, target);
        view.setInt32(slot, target - at);
      }
    }
    this.at = at;
    this.entries = entries as Record<EntryName<Kind>, number>;
    this.firstStub = at + stubOffset;
    this.bytes = bytes.slice(0, stubOffset + this.routines.length * STUB_BYTES);
  }

  loadInto(machine: Machine): void {
    const { cpu } = machine.hardware;
    if (!(cpu instanceof M68kProcessor)) throw new ModuleError(`${machine.board.name} is not an m68k board`);
    machine.writeMemory(this.at, this.bytes);
    this.connect(cpu);
  }

  holds(address: number): boolean {
    return address >= this.at && address < this.firstStub;
  }

  connect(cpu: M68kProcessor): void {
    const { firstStub, routines } = this;
    cpu.intercept(firstStub, routines.length * STUB_BYTES, (address) => {
      const routine = routines[(address - firstStub) / STUB_BYTES];
      // Once something else has been loaded here, it runs as it is.
      return routine && cpu.bus.peek(address) === ILLEGAL ? () => routine(cpu) : undefined;
    });
  }
}

/**
 * Puts a module behind its call-out section. Of the call-outs that are left out, an exit goes to the
 * program's own vector, and the others do what a system without paging needs.
 */
export const linkModule = <Kind extends ModuleKind>(
  module: Module<Kind>,
  options: LinkOptions<Kind>,
): LinkedModule<Kind> => new Linkage(module, options);
