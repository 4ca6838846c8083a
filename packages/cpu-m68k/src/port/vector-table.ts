import { TABLE_BYTES, VECTOR_COUNT, Vector } from "../vectors.ts";
import { type PortCore, Reserved } from "./core.ts";

/**
 * A 68000 stacks no vector number. But its bus ignores the top byte of the PC, so each entry of its
 * table can hold the vector there and still lead to the one handler.
 */
export const VECTOR_SHIFT = 24;

/** What an entry holds in blank RAM, and in erased ROM. */
const EMPTY = [0, 0xffff_ffff];

/** The table that the processor reads. A model without a VBR has it at 0. */
export const hardwareTable = ({ cpu }: PortCore): number => cpu.controls.read("vbr");

/**
 * The table in which the program installs its handlers. Without a VBR it is the one that begins the
 * RAM, wherever that is: the supplement's virtual VBR.
 */
const programTable = (core: PortCore): number =>
  core.features.hasVbr ? hardwareTable(core) : (core.binding.ramBegin ?? 0);

/** Points every empty entry at the executive. For a table in ROM, this stands in for the board's PROM. */
export function claimVectors(core: PortCore): void {
  const [real, own] = [hardwareTable(core), programTable(core)];
  fill(core, own, Reserved.vectorGate);
  if (real !== own) fill(core, real, Reserved.virtualTableGate);
}

/** From the real table to the program's, with the registers and the frame as the processor left them. */
export function enterVirtualTable(core: PortCore): void {
  const { cpu } = core;
  cpu.continueAt(core.peek(programTable(core) + 4 * (cpu.pc >>> VECTOR_SHIFT), 4) ?? 0);
}

function fill(core: PortCore, table: number, gate: number): void {
  const memory = core.binding.hardware.arena.find(table, TABLE_BYTES);
  for (let vector: number = Vector.busError; vector < VECTOR_COUNT; vector++) {
    const entry = table + 4 * vector;
    const tag = core.features.hasVbr ? 0 : vector << VECTOR_SHIFT;
    if (EMPTY.includes(core.peek(entry, 4) ?? 0)) memory?.write(entry, 4, tag | (core.reserved + gate));
  }
}
