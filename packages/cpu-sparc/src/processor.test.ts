import { BoardError, createMachine, defineBoard, ram } from "@rtems/machine";
import { assembleSparc } from "@rtems/testing";
import { describe, expect, it } from "vitest";
import { CODE, EF, ET, inBothTiers, PS, pil, Rig, S, TABLE, UNMAPPED } from "../test/rig.ts";
import { sparc, sparcModels } from "./index.ts";

const bareMachine = (model) =>
  createMachine(
    defineBoard({ cpu: sparc({ model, clock: "1MHz" }), memory: [ram({ at: 0, size: "64KiB" })] }),
  );

inBothTiers("reset", (load) => {
  it("sets S, clears ET, starts at 0 and keeps the other registers, tt among them", () => {
    const cpu = load("ta 5; clr [RESET]; unimp 0").patch(0, "clr [DONE]");
    cpu.run({ psr: ET | EF | pil(6) | 3, wim: 0x40, y: 7, g1: 8, l5: 9 });
    expect(cpu.state).toMatchObject({ pc: 4, npc: 8, tbr: TABLE + 0x850, wim: 0x40, y: 7, g1: 8, l5: 9 });
    expect(cpu.read("psr") & 0xffff).toBe(S | EF | pil(6) | 3);
  });

  it("drops a pending floating-point trap and single-vector trapping", () => {
    const cpu = load("wr %g1, %asr17; faddq %f0, %f0, %f0; clr [RESET]");
    cpu.patch(0, "rd %asr17, %g2; fmovs %f0, %f1; clr [DONE]").run({ g1: 1 << 13 });
    expect([cpu.read("g2") & (1 << 13), cpu.read("fsr")]).toEqual([0, 0]);
  });
});

describe.each(["erc32", "leon2", "leon3"])("%s", (model) => {
  it("powers on at 0 in supervisor mode with traps disabled", () => {
    const { cpu } = bareMachine(model);
    expect([cpu.pc, cpu.readRegister("npc"), cpu.readRegister("psr") & (S | ET)]).toEqual([0, 4, S]);
  });

  it("starts a loaded program with traps, the FPU, an invalid window and a stack", () => {
    const data = assembleSparc("nop", 0x100);
    const { cpu } = bareMachine(model).load({ entry: 0x100, segments: [{ address: 0x100, data, size: 4 }] });
    expect([cpu.pc, cpu.readRegister("psr") & 0xffff, cpu.readRegister("wim")]).toEqual([
      0x100,
      EF | S | PS | ET,
      2,
    ]);
    expect(cpu.readRegister("sp") % 8).toBe(0);
    expect(0x1_0000 - cpu.readRegister("sp")).toBeGreaterThanOrEqual(96);
  });

  it("has the features that the RTEMS supplement lists", () => {
    expect(sparcModels[model]).toMatchObject({
      name: model,
      hasFpu: true,
      hasBitscan: false,
      registerWindows: 8,
      hasLowPowerMode: true,
      version: model === "erc32" ? 7 : 8,
    });
  });
});

describe("sparc()", () => {
  it.each(["leon9", "toString"])("lists the models when asked for %s", (model) => {
    expect(() => sparc({ model, clock: "1MHz" })).toThrow(/erc32, leon2, leon3/);
  });

  it.each([1, 33, 7.5, Number.NaN])("refuses %d register windows", (registerWindows) => {
    expect(() => sparc({ model: "leon3", clock: "1MHz", features: { registerWindows } })).toThrow(BoardError);
  });
});

describe("registers by name", () => {
  it("reads back unsigned what was written, under either name", () => {
    const cpu = new Rig("", "auto").write({ sp: -8, i6: 16, g0: 1, f31: -1, f30: 2 });
    expect(cpu.state).toMatchObject({ o6: 0xffff_fff8, g0: 0, f31: 0xffff_ffff, f30: 2 });
    expect(cpu.read("fp")).toBe(16);
  });

  it("goes to nPC after the instruction at PC", () => {
    const cpu = new Rig("inc %g1; inc 2, %g1; inc 4, %g1", "auto").run({ npc: CODE + 8 });
    expect(cpu.read("g1")).toBe(5);
  });

  it("shows both program counters in a delay slot, and reading them disturbs nothing", () => {
    const cpu = new Rig("jmp %o0; inc %g1; inc 2, %g1", "auto");
    cpu.write({ o0: cpu.at("end") }).machine.run({ for: { cycles: 1 } });
    expect(cpu.state).toMatchObject({ pc: CODE + 4, npc: cpu.at("end") });
    cpu.machine.run();
    expect(cpu.read("g1")).toBe(1);
  });

  it("refuses a name or a window that does not exist", () => {
    const cpu = new Rig("", "auto");
    for (const name of ["g8", "f32", "", "constructor"]) expect(() => cpu.read(name)).toThrow(RangeError);
    expect(() => cpu.write({ psr: 8 })).toThrow(RangeError);
  });

  it("disassembles memory, and nothing where there is none", () => {
    const { cpu } = new Rig("ba .+16", "auto").machine;
    expect([cpu.disassemble(CODE), cpu.disassemble(UNMAPPED)]).toEqual([
      { text: "ba 0x40002010", length: 4 },
      undefined,
    ]);
  });
});
