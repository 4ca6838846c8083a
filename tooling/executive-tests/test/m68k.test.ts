import { gen68k, mvme167 } from "@rtems/bsp-m68k";
import { gen68kSupport, mvme167Support } from "@rtems/bsp-m68k/support";
import { FatalSource } from "@rtems/classic";
import { m68k, m68kModels } from "@rtems/cpu-m68k";
import { m68kPort } from "@rtems/cpu-m68k/port";
import { sparc } from "@rtems/cpu-sparc";
import { trappedInstructions } from "@rtems/m68060sp";
import { describe, expect, test } from "vitest";
import { gen68kWith } from "../src/targets.ts";
import { longAt, rigOf, targetNamed } from "./m68k-description.ts";
import { inTask, rigFor } from "./port-suite/rig.ts";
import { inInterrupt, run, spawn, systemOf } from "./system.ts";

const portOf = (model, features?) => m68kPort(m68k({ model, clock: "25MHz", features }));

describe("model dependent features", () => {
  test.each([
    ["mc68000", "000000"],
    ["mc68010", "001000"],
    ["mc68020", "111111"],
    ["mc68040", "111111"],
    ["mc68060", "111011"],
    ["mc68lc060", "011011"],
    ["cpu32", "001011"],
    ["coldfire", "001001"],
  ])("the %s has FPU, BFFFO, VBR, SEPARATE_STACKS, PREINDEXING and EXTB_L as %s", (model, macros) => {
    const { machine, rtems } = rigOf(model).start(() => {});
    expect(machine.readMemory(rtems.addressOf("feature_macros"), 6).join("")).toBe(macros);
  });

  test("every model is a multilib of its own, as is one without its FPU", () => {
    const names = Object.keys(m68kModels).map((model) => portOf(model).multilib.name);
    expect(new Set(names).size).toBe(names.length);
    expect(portOf("mc68020", { hasFpu: false }).multilib).toMatchObject({
      name: "m68k-68020-soft",
      flags: expect.arrayContaining(["-msoft-float"]),
    });
  });

  test("the port refuses another architecture, and a BSP RAM that the processor cannot address", () => {
    expect(() => m68kPort(sparc({ model: "leon3", clock: "50MHz" }))).toThrow("cannot run a sparc processor");
    expect(() => mvme167Support({ ...mvme167, cpu: m68k({ model: "mc68010", clock: "8MHz" }) })).toThrow(
      "the mc68010 has 24 address lines, but the RAM ends at 0x02000000",
    );
  });

  test.each(Object.keys(m68kModels))("TypeScript tasks preempt one another on the %s", (model) => {
    const log = [];
    run(
      function* (rtems) {
        yield* spawn(rtems, "SLOW", 20, function* () {
          yield* rtems.consume("25ms");
          log.push(`done at ${rtems.clock.ticksSinceBoot}`);
        });
        for (let round = 0; round < 3; round++) {
          yield* rtems.task.wakeAfter(1);
          log.push(rtems.clock.ticksSinceBoot);
        }
      },
      { support: gen68kWith(model) },
    );
    expect(log).toEqual([1, 2, "done at 2", 3]);
  });
});

describe("calling conventions and memory", () => {
  test("a directive is called by bsr, takes its first argument nearest the return address, and leaves them all", () =>
    void rigOf("mc68000").run(function* (rtems) {
      expect(yield* rtems.call("ident_by_bsr")).toBe(rtems.task.self);
    }));

  test("only D0, D1, A0 and A1 are scratch registers", () =>
    expect(
      rigOf("mc68000")
        .start(() => {})
        .port.calls.preservedRegisters.join(" "),
    ).toBe("d2 d3 d4 d5 d6 d7 a2 a3 a4 a5 a6"));

  test("a pointer is returned in A0 as well", () =>
    void rigOf("coldfire").run(function* (rtems, { machine }) {
      expect(longAt(machine, (yield* rtems.call("control_block_from_a0")) + 8)).toBe(rtems.task.self);
    }));

  test.each(["mc68000", "mc68010", "cpu32"])(
    "the %s completes an operand at an odd address",
    (model) =>
      void rigOf(model).run(function* (rtems, { machine }) {
        const address = rtems.malloc(8) + 1;
        machine.writeMemory(address, Uint8Array.of(0x12, 0x34, 0x56, 0x77));
        expect(yield* rtems.call("load_long", address)).toBe(0x1234_5678);
      }),
  );

  test("the thread pointer is 0x7000 past the start of each task's own data", () => {
    const pointers = new Set();
    rigOf("mc68020").run(function* (rtems, { machine }) {
      function* check() {
        yield* rtems.call("add_locally", 1);
        const pointer = longAt(machine, rtems.addressOf("WorkAreaBase"));
        expect(longAt(machine, pointer - 0x7000)).toBe(1001);
        pointers.add(pointer);
      }
      yield* check();
      yield* inTask(rtems, {}, check);
    });
    expect(pointers.size).toBe(2);
  });
});

describe.each(["mc68020", "mc68040", "mc68060"])("floating point on the %s", (model) => {
  const rig = rigOf(model);
  const fpuOf = (cpu) => ["fp0", "fp7", "fpcr", "fpsr"].map((name) => cpu.readRegister(name));

  test("each task and each handler starts with a fresh FPU, whatever its attributes, and spoils no other's", () =>
    void rig.run(function* (rtems, { cpu }) {
      const fresh = fpuOf(cpu);
      const seen = [];
      function* use() {
        seen.push(fpuOf(cpu));
        yield* rtems.call("port_clobber", 1);
      }
      yield* rtems.call("port_exercise", 1);
      cpu.writeRegister("fpcr", 0x20);
      const own = fpuOf(cpu);
      yield* inTask(rtems, { floatingPoint: false }, use);
      yield* inInterrupt(rtems, use);
      expect([seen, fpuOf(cpu)]).toEqual([[fresh, fresh], own]);
    }));

  test("instructions and operands that the hardware may lack still work", () => {
    const { machine } = rig.run(function* (rtems) {
      expect(yield* rtems.call("sine_in_thousandths", 1)).toBe(841);
      expect(yield* rtems.call("double_the_least")).toBe(2);
      expect(yield* rtems.call("upper_square", 0x30_0000)).toBe(0x900);
    });
    const trapped = trappedInstructions(machine).map(({ instruction }) => instruction.split(".")[0]);
    expect(["fsin", "mulu"].filter((name) => trapped.includes(name))).toHaveLength(
      model === "mc68060" ? 2 : 0,
    );
  });
});

test("the 68LC060's package serves its integer instructions, and on a bare 68060 they are fatal", () => {
  rigOf("mc68lc060").run(function* (rtems) {
    expect(yield* rtems.call("upper_square", 0x30_0000)).toBe(0x900);
  });
  const support = gen68kSupport({ ...gen68k, cpu: m68k({ model: "mc68060", clock: "25MHz" }) });
  const { stop } = rigFor({ ...targetNamed("mc68060"), support }).runToStop((rtems) =>
    rtems.call("upper_square", 1),
  );
  expect(stop).toMatchObject({
    fatal: { source: FatalSource.exception },
    fault: { name: "unimplemented integer instruction" },
  });
});

test.each(["mc68000", "mc68020"])("the CPU table sizes the interrupt stack of the %s", (model) => {
  const handlerStack = (interruptStackSize) => {
    let pointer = 0;
    const { machine } = systemOf(
      (rtems) => inInterrupt(rtems, () => (pointer = machine.cpu.readRegister("sp"))),
      { support: gen68kWith(model), cpuTable: { interruptStackSize } },
    );
    machine.run({ for: "1s" });
    return pointer;
  };
  expect(handlerStack(4096 + 8000) - handlerStack(4096)).toBe(8000);
  expect(() => handlerStack(4095)).toThrow("interrupt stack size must be from 4096");
});
