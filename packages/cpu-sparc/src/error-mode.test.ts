import { expect, it } from "vitest";
import { CODE, DATA, inBothTiers, S, TABLE, tt, UNMAPPED } from "../test/rig.ts";

inBothTiers("error mode (7.4)", (load) => {
  it.each([
    ["unimp 0", tt.illegal],
    ["ld [%g0 + 1], %g1", tt.notAligned],
    ["ld [%o0], %g1", tt.dataAccess],
    ["udiv %g1, 0, %g1", tt.divisionByZero],
    ["save", tt.windowOverflow],
    ["restore", tt.windowUnderflow],
    ["ta 1", 0x81],
  ])("halts at %s while traps are disabled, and changes no register", (instruction, vector) => {
    const cpu = load(instruction).write({ psr: S, wim: 0x82, o0: UNMAPPED, g1: 5 });
    const before = cpu.state;
    const stop = cpu.machine.run();
    expect(stop).toMatchObject({ kind: "halt", reason: expect.stringContaining("error mode") });
    expect(stop.fault).toMatchObject({ vector, pc: CODE });
    expect(cpu.state).toEqual(before);
    expect(cpu.machine.run()).toBe(stop);
  });

  it.each([
    [{ psr: 0, wim: 2 }, tt.privileged],
    [{ psr: S, wim: 2 }, tt.windowUnderflow],
    [{ psr: S, wim: 0 }, tt.notAligned],
  ])("writes tt, and nothing else, when rett causes it", (registers, vector) => {
    const cpu = load("rett 2").write(registers);
    const before = cpu.state;
    expect(cpu.machine.run()).toMatchObject({ kind: "halt", fault: { vector } });
    expect(cpu.state).toEqual({ ...before, tbr: TABLE + 16 * vector });
  });

  it("takes ta 0 for an exit, with RTEMS's source and code if %g1 is 1", () => {
    expect(load("ta 0").write({ psr: S }).machine.run()).toEqual({ kind: "exit" });
    const fatal = load("ta 0", { entries: { 128: "ta 0" } }).write({ g1: 1, g2: 5, g3: 7 });
    expect(fatal.machine.run()).toEqual({ kind: "exit", fatal: { source: 5, code: 7 } });
  });

  it("blames the first trap when its table entry is ta 0", () => {
    const cpu = load("nop; ld [%g0 + 1], %g1", { entries: { [tt.notAligned]: "ta 0" } });
    expect(cpu.machine.run()).toMatchObject({
      kind: "halt",
      fault: { name: "mem_address_not_aligned", pc: CODE + 4 },
    });
  });

  it("finds the trap in RTEMS's exception frame, and does without a frame that is not there", () => {
    const exception = { psr: S, g1: 1, g2: 9 };
    const cpu = load("ta 0").patch(DATA, `.word 0xf3000fc0, 0x40001234, 0x40001238, ${tt.illegal}`);
    expect(cpu.write({ ...exception, g3: DATA }).machine.run()).toMatchObject({
      kind: "exit",
      fault: { name: "illegal_instruction", pc: 0x4000_1234 },
    });
    const stop = load("ta 0")
      .write({ ...exception, g3: UNMAPPED })
      .machine.run();
    expect(stop).toEqual({ kind: "exit", fatal: { source: 9, code: UNMAPPED } });
  });
});
