import { assembleM68k, Random } from "@rtems/testing";
import { describe, expect, it } from "vitest";
import {
  hasIndexThatColdFireLacks,
  hasInstruction,
  INTEGER_EXAMPLES,
  isLeftToSoftware,
  needs68020Indexing,
  usesMemoryIndirect,
} from "../test/instruction-sets.ts";
import { CODE, DATA, inBothTiers, Rig, Vector } from "../test/rig.ts";
import { m68kModels } from "./index.ts";

const INDEX = 8;
const POINTER = 0x8000;

/** Where each of the examples' operands lies, with a2 at `DATA`. */
const ADDRESSES = {
  "(a2)": DATA,
  "(a2)+": DATA,
  "(-4,a2)": DATA - 4,
  "(6,a2,d5.w)": DATA + 6 + INDEX,
  "(0x7000).w": 0x7000,
  "(0x9000).l": 0x9000,
  "(.+0x100,pc)": CODE + 0x100,
  "(.+0x40,pc,d5.l)": CODE + 0x40 + INDEX,
  "(6,a2,d5.l*4)": DATA + 6 + 4 * INDEX,
  "(0x200.w,a2,d5.w*2)": DATA + 0x200 + 2 * INDEX,
  "(0x9000.l,d5.l)": 0x9000 + INDEX,
  "([0x10.w,a2],d5.l,0x20.l)": POINTER + INDEX + 0x20,
  "([.+0x200.l,pc,d5.w],4.w)": POINTER + 0x100 + 4,
};

const WINDOW = { start: CODE + 0x20, length: 0x9100 - CODE };
const random = new Random(1);
const MEMORY = Buffer.from(Array.from({ length: WINDOW.length }, () => 1 + random.below(255)));
MEMORY.writeUInt32BE(POINTER, DATA + 0x10 - WINDOW.start);
MEMORY.writeUInt32BE(POINTER + 0x100, CODE + 0x200 + INDEX - WINDOW.start);
const REGISTERS = {
  d1: 3,
  d2: 0x1234,
  d3: 0x5678_0005,
  d5: INDEX,
  d6: 5,
  d7: 9,
  a1: 0x7100,
  a2: DATA,
  a3: 0x7200,
};

/** Those that leave, or that set the mode from memory. */
const GOES_ELSEWHERE = /^(jmp|jsr|callm|pmove|move\.w .*,sr)/;

const HAS_FIXED_MODES = /^(movep|move16|cas2|cinv|cpush)|^cmpm?\.. \(a1/;

/** A step of a2 that would move the other operand, or that depends on the size. */
const isStepped = ({ operands }) =>
  operands.includes("-(a2)") || (operands[0] === "(a2)+" && /a2/.test(operands[1]));

function canAddress({ core }, example) {
  if (core === "coldfire") return !hasIndexThatColdFireLacks(example);
  return core === "cpu32" ? !usesMemoryIndirect(example) : !(core < "68020" && needs68020Indexing(example));
}

/** Compiling is slow, so that tier has one model of each kind, and a share of the examples. */
const RUNS = [
  ...Object.keys(m68kModels).map((model) => [model, "interpreter", 1]),
  ...["mc68000", "mc68020", "mcf5407"].map((model) => [model, "compiler", 3]),
];

describe.each(RUNS)("every instruction of the %s (%s)", (model, tier, stride) => {
  const features = m68kModels[model];

  it("does in each memory mode what it does through a pointer, and ends where it should", () => {
    const cpu = new Rig(".skip 0x18", tier, { model });
    const outcome = (source, pointers) => {
      cpu.machine.writeMemory(WINDOW.start, MEMORY);
      const bytes = assembleM68k(`${source}; jmp ${cpu.at("end")}`, CODE);
      cpu.machine.writeMemory(CODE, bytes);
      expect([source, cpu.machine.cpu.disassemble(CODE).length]).toEqual([source, bytes.length - 6]);
      const { a2, ...state } = cpu.run({ ...REGISTERS, ...pointers }).state;
      const hasFrame = cpu.vectors.length > 0;
      const memory = Buffer.from(cpu.machine.readMemory(WINDOW.start, WINDOW.length).buffer);
      return { memory, rest: { ...state, vectors: cpu.vectors, pushed: hasFrame || cpu.longs(state.a7, 1) } };
    };
    const examples = INTEGER_EXAMPLES.filter(
      (example) =>
        hasInstruction(features, example) &&
        canAddress(features, example) &&
        example.operands.some((operand) => operand in ADDRESSES) &&
        !isStepped(example) &&
        !HAS_FIXED_MODES.test(example.source) &&
        !GOES_ELSEWHERE.test(example.source),
    ).filter((_, index) => index % stride === 0);
    expect(examples.length).toBeGreaterThan(100);
    for (const { source, operands } of examples) {
      const places = operands.filter((operand) => operand in ADDRESSES);
      const pointers = Object.fromEntries(
        ["a4", "a6"].map((name, index) => [name, ADDRESSES[places[index]] ?? 0]),
      );
      const plain = places.reduce(
        (text, place, index) => text.replace(place, ["(a4)", "(a6)"][index]),
        source,
      );
      const [actual, expected] = [outcome(source, pointers), outcome(plain, pointers)];
      expect([source, actual.rest, actual.memory.equals(expected.memory)]).toEqual([
        source,
        expected.rest,
        true,
      ]);
      const allowed =
        model.includes("060") && (isLeftToSoftware({ source }) || source.startsWith("cas"))
          ? Vector.unimplementedInteger
          : Vector.chk;
      expect([source, actual.rest.vectors.filter((vector) => vector !== allowed)]).toEqual([source, []]);
    }
  });
});

inBothTiers("addressing modes", (load) => {
  const address = (operand, registers, model) =>
    load(`lea ${operand},a1`, { model }).run(registers).read("a1");

  it("extends a short address, a displacement and a word index", () => {
    expect(address("(-2).w", {})).toBe(0xffff_fffe);
    expect(address("(-0x8000,a0)", { a0: 0x1_0000 })).toBe(0x8000);
    expect(address("(-128,a0,a2.w*8)", { a0: 0x1000, a2: 0x1234_fffe })).toBe(0x1000 - 128 - 16);
  });

  it.each(["mc68000", "mc68010"])("ignores the scale on the %s", (model) => {
    expect(address("(0,a0,d0.l*4)", { a0: 0x100, d0: 1 }, model)).toBe(0x101);
  });

  it("suppresses any part of the full format", () => {
    const cpu = load(
      "lea (d0.l*2),a1; lea (0x12345.l,a0),a2; lea (8.w,zpc),a3; lea ([DATA]),a4; lea ([a5],d0.l*4),a6",
    );
    cpu.patch(DATA, "dc.l 0x700").run({ d0: 3, a0: 1, a5: DATA });
    expect(cpu.state).toMatchObject({ a1: 6, a2: 0x1_2346, a3: 8, a4: 0x700, a6: 0x70c });
  });

  it("has no memory indirect modes on the CPU32", () => {
    expect(load("tst.l ([DATA])", { model: "cpu32" }).run().vectors).toEqual([Vector.illegal]);
  });

  it.each(["b", "w", "l"])("steps by the size of .%s", (size) => {
    const bytes = { b: 1, w: 2, l: 4 }[size];
    const cpu = load(`move.${size} (a0)+,-(a1); add.${size} d0,-(a2); not.${size} (a3)+`).patch(
      DATA,
      "dc.l -1",
    );
    cpu.run({ a0: DATA, a1: DATA + 8, a2: DATA + 12, a3: DATA + 12 });
    expect(cpu.state).toMatchObject({
      a0: DATA + bytes,
      a1: DATA + 8 - bytes,
      a2: DATA + 12 - bytes,
      a3: DATA + 12 + bytes,
    });
    expect(cpu.longs(DATA + 4, 1)).toEqual([256 ** bytes - 1]);
  });

  it("jumps through memory", () => {
    const cpu = load("jsr ([table,pc,d0.w*4]); bra end; table: dc.l end, callee; callee: moveq #7,d1; rts");
    expect(cpu.run({ d0: 1 }).read("d1")).toBe(7);
  });
});
