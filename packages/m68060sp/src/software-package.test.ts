import { createMachine, defineBoard, ram } from "@rtems/machine";
import { describe, expect, test } from "vitest";
import { boardWith, catching, findCallOut, moduleOf, run } from "../test/rig.ts";
import { trappedInstructions, withSoftwarePackage } from "./index.ts";

const MULTIPLY = "moveq #-1,d0; moveq #4,d2; mulu.l d0,d1:d2";
const TEN = 0x4002_a000_0000_0000_0000n;

/** An ISP that only marks D7 and skips four bytes, or with D6 set leaves as for a division by zero. */
const isp = moduleOf(
  "isp",
  ["go"],
  `go: moveq #77,d7; addq.l #4,(2,sp); ${findCallOut(0x10)}; tst.l d6; beq 1f
  move.w #0x14,(6,sp); ${findCallOut(4)}; 1: jmp (a5)`,
);

describe.each([
  ["builtin", {}, "d1", 3],
  ["a module", { isp }, "d7", 77],
])("%s", (_, options, register, value) => {
  test("serves a program that has moved its vector table and filled it", () => {
    const result = run(
      `lea DATA,a0; movec a0,vbr; move.w #255,d0; 1: move.l #handler,(a0)+; dbra d0,1b; ${MULTIPLY}`,
      options,
    );
    expect([result.reached, result.read(register)]).toEqual(["end", value]);
    expect(result.machine.cpu.lastFault).toBeUndefined();
  });

  test("is still there after another load", () => {
    const { machine, read } = run(MULTIPLY, options);
    machine.cpu.writeRegister(register, 0);
    machine.load(machine.image).run();
    expect(read(register)).toBe(value);
  });

  const DIVIDE = "moveq #1,d6; moveq #0,d0; here: divu.l d0,d1:d2";

  test("passes an exception on through the vector table of the moment", () => {
    const result = run(`lea DATA,a0; movec a0,vbr; move.l #handler,DATA+20; ${DIVIDE}`, options);
    expect([result.reached, result.frame(8)[1]]).toEqual(["handler", "end"]);
  });

  test("blames the program's instruction if it has no handler", () => {
    const { stop, at } = run(DIVIDE, options);
    expect(stop).toMatchObject({ kind: "halt", fault: { name: "integer divide by zero", pc: at("here") } });
  });

  test("takes an exit to a function, and returns from it", () => {
    const real_divbyzero = ({ cpu }) => cpu.writeRegister("d5", 9);
    const result = run(DIVIDE, { ...options, callOuts: { real_divbyzero } });
    expect([result.reached, result.read("d5"), result.read("sp")]).toEqual(["end", 9, 0x1_0000]);
  });

  test("takes an exit to guest code", () => {
    const result = run(`${DIVIDE}; bra end; .org 0x1100; moveq #8,d5; rte`, {
      ...options,
      callOuts: { real_divbyzero: 0x1100 },
    });
    expect([result.reached, result.read("d5")]).toEqual(["end", 8]);
  });
});

test("each half is installed on its own", () => {
  const program = `fmovecr.x #0x33,fp0; ${MULTIPLY}`;
  const onlyFloats = run(program, { isp: "none" });
  expect([onlyFloats.read("fp0"), onlyFloats.stop.fault.vector]).toEqual([TEN, 61]);
  expect(run(program, { fpsp: "none" }).stop.fault.vector).toBe(11);
  const mixed = run(program, { isp });
  expect([mixed.read("fp0"), mixed.read("d7")]).toEqual([TEN, 77]);
});

test("reports which instructions trapped, where and how often", () => {
  const { machine, at } = run(
    "one: fsin.x fp0,fp1; moveq #2,d7; many: muls.l d0,d1:d2; dbra d7,many; dc.w 0xffff",
  );
  expect(trappedInstructions(machine)).toEqual([
    {
      address: at("many"),
      instruction: "muls.l d0,d1:d2",
      vector: 61,
      cause: "unimplemented integer instruction",
      count: 3,
    },
    {
      address: at("one"),
      instruction: "fsin.x fp0,fp1",
      vector: 11,
      cause: "FP unimplemented instruction",
      count: 1,
    },
  ]);
  expect(trappedInstructions(createMachine(boardWith()))).toEqual([]);
});

test("a 68LC060 gets the integer instructions, and its FP instructions go to the program", () => {
  const result = run(`${catching(11)}; ${MULTIPLY}; here: fadd.x fp0,fp1`, {}, { model: "mc68lc060" });
  expect([result.read("d1"), result.frame(16)]).toEqual([3, [0x402c, "end", 0, "here"]]);
});

test("a 68040 completes what it leaves to its own package", () => {
  const program = "fmovecr.x #0x33,fp0";
  expect(run(program, {}, { model: "mc68040" }).read("fp0")).toBe(TEN);
  expect(run(program, { fpsp: "none" }, { model: "mc68040" }).stop.fault.vector).toBe(11);
});

describe("the ROM for a module", () => {
  const romOf = (board, options = {}) => withSoftwarePackage(board, { isp, ...options }).memory.at(-1);

  test("lies in a gap, or where it is told", () => {
    const crowded = defineBoard({ ...boardWith(), memory: [ram({ at: 0xeff0_0000, size: "2MiB" })] });
    expect(romOf(boardWith())).toMatchObject({ name: "060sp", at: 0xefff_0000, writable: false });
    expect(romOf(crowded).at).toBe(0xefee_0000);
    expect(romOf(crowded, { at: 0x4000 }).at).toBe(0x4000);
    expect(() => romOf(boardWith(), { at: 0x4000 })).toThrow("overlaps");
  });

  test("is not added for builtin", () => {
    expect(withSoftwarePackage(boardWith()).memory).toEqual(boardWith().memory);
  });
});

test.each([
  [boardWith("mc68030"), {}, "cannot run on the mc68030"],
  [boardWith("mc68040"), { isp }, "cannot run on the mc68040"],
  [withSoftwarePackage(boardWith()), {}, "has a software package already"],
  [boardWith(), { fpsp: isp }, "not the module isp"],
  [boardWith(), { isp: "motorola" }, 'not "motorola"'],
  [boardWith(), { callOuts: { dmem_read: 2 } }, "this package makes no call-out dmem_read"],
  [boardWith(), { callOuts: { real_dz: 3 } }, "needs an even address"],
])("refuses what cannot work (%#)", (board, options, message) => {
  expect(() => withSoftwarePackage(board, options)).toThrow(message);
});
