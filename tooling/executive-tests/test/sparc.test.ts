import { erc32 } from "@rtems/bsp-erc32";
import { erc32Support } from "@rtems/bsp-erc32/support";
import { leon3Support } from "@rtems/bsp-leon/support";
import { FatalSource } from "@rtems/classic";
import { sparc } from "@rtems/cpu-sparc";
import { describe, expect, test, vi } from "vitest";
import { leon3With, SPARC_TARGETS } from "../src/targets.ts";
import { changeRegister, inTask, rigFor } from "./port-suite/rig.ts";
import { validatePort } from "./port-suite/suite.ts";
import { sweep } from "./port-suite/sweep.ts";
import { CLEAN_EXIT, inInterrupt, Line, spawn, systemOf } from "./system.ts";

const Psr = { cwp: 0x1f, et: 0x20, s: 0x80, pil: 0xf00 };
const SYNCHRONOUS = 0x100;
const MISALIGNED = 7;

const windowsOf = ({ port }) => port.model.features.SPARC_NUMBER_OF_REGISTER_WINDOWS;

const descriptionOf = (support) => ({
  lines: Line,
  levelBetween: Line.low,
  callDepth: windowsOf(support) + 1,
  switches: 100,
  otherMultilib: (support.board.name === "erc32" ? erc32Support : leon3Support)({
    ...support.board,
    cpu: sparc({ model: "leon2", clock: "50MHz" }),
  }),
  brokenStarts: {
    "stay in supervisor mode": changeRegister("psr", (psr) => psr & ~Psr.s),
    "set the interrupt level to 15": changeRegister("psr", (psr) => psr - 0x100),
    "enable traps": changeRegister("psr", (psr) => psr & ~Psr.et),
    "mark exactly one window invalid": changeRegister("wim", () => 0b110),
    "align the stack pointer": changeRegister("sp", (sp) => sp - 4),
    "leave the stack pointer at the top of an interrupt stack": changeRegister("sp", (sp) => sp - 14_000),
    // At the end of RAM the table is all zeros.
    "install handlers for window overflow and underflow": changeRegister(
      "tbr",
      () => support.ram.at + support.ram.size - 0x1000,
    ),
  },
  expectHalted(cpu, { source, code, powerDown }) {
    const registers = ["g1", "g2", "g3"].map((name) => cpu.readRegister(name));
    if (powerDown) expect(cpu.activity).toBe("parked");
    else
      expect([registers, cpu.disassemble(cpu.pc).text]).toEqual([
        [1, source, code],
        expect.stringMatching(/^ta\s+0$/),
      ]);
  },
});

describe.each(SPARC_TARGETS)("$name", (target) => {
  const rig = rigFor(target);
  const description = descriptionOf(target.support);
  const windows = windowsOf(target.support);
  validatePort(rig, description);

  test("preemption finds exactly one window invalid, and copes with each position of it and of CWP", () => {
    const [currents, distances, masks] = [new Set(), new Set(), new Set()];
    const observe = (cpu) => {
      const [psr, wim] = [cpu.readRegister("psr"), cpu.readRegister("wim")];
      if ((psr & Psr.et) === 0) return;
      currents.add(psr & Psr.cwp);
      distances.add((31 - Math.clz32(wim) - (psr & Psr.cwp) + windows) % windows);
      masks.add(wim);
    };
    expect(
      sweep(rig, { ...description, callDepth: 2 * windows }, { floatingPoint: false, observe }).corrupted,
    ).toEqual([]);
    expect(masks).toEqual(new Set(Array.from({ length: windows }, (_, window) => 2 ** window)));
    expect([currents.size, distances.size, distances.has(0)]).toEqual([windows, windows - 1, false]);
  });

  test("trap 3 flushes the windows to the stack", () =>
    void rig.run(function* (rtems) {
      for (const value of [0x1111, 0x2222]) expect(yield* rtems.call("flush_and_read", value)).toBe(value);
    }));
});

describe.each(SPARC_TARGETS.slice(0, 2))("$name alone", (target) => {
  const rig = rigFor(target);

  test("the feature macros are the model's", () => {
    expect(target.support.port.model).toEqual({
      name: target.name,
      floatingPoint: "hardware",
      features: {
        SPARC_HAS_FPU: 1,
        SPARC_HAS_BITSCAN: 0,
        SPARC_NUMBER_OF_REGISTER_WINDOWS: 8,
        SPARC_HAS_LOW_POWER_MODE: 1,
      },
    });
  });

  test("trap 9 disables interrupts and returns the old level in g1; trap 10 sets the level from g1", () =>
    void rig.run(function* (rtems, { port }) {
      for (let level = 15; level >= 0; level--) {
        yield* rtems.call("trap_enable", level << 8);
        expect(port.interrupts.level).toBe(level);
        expect([(yield* rtems.call("trap_disable")) & Psr.pil, port.interrupts.level]).toEqual([
          level << 8,
          15,
        ]);
      }
    }));

  test("a level masks the lines up to itself, but never 15", () =>
    void rig.run(
      function* ({ interrupt }) {
        const taken = [];
        for (let line = 1; line <= 15; line++) yield* interrupt.handlerInstall(line, () => taken.push(line));
        for (let level = 0; level <= 15; level++) {
          yield* interrupt.enable(level);
          for (let line = 1; line <= 15; line++) {
            yield* interrupt.raise(line);
            yield* interrupt.clear(line);
            expect(taken.splice(0)).toEqual(line > level || line === 15 ? [line] : []);
          }
        }
      },
      { needsClockDriver: false },
    ));

  test("g6 is the processor's and is never restored; g7 is each task's thread pointer", () =>
    void rig.run(function* (rtems, { cpu }) {
      const read = () => [cpu.readRegister("g6"), cpu.readRegister("g7")];
      const [g6, g7] = read();
      expect(g6).toBeGreaterThan(target.support.ram.at);
      expect(g7 - (yield* rtems.call("local_address"))).toBeOneOf([64, 128]);
      yield* spawn(rtems, "A", 2, () => {
        expect([read()[0], read()[1] === g7]).toEqual([g6, false]);
        cpu.writeRegister("g6", g6 + 8);
      });
      yield* inInterrupt(rtems, () => changeRegister("g6", (value) => value + 8)(cpu));
      expect(read()).toEqual([g6 + 16, g7]);
    }));

  test.each([
    [
      "a task without the attribute",
      (_, use) => use(),
      "task INIT used the FPU, without the attribute RTEMS_FLOATING_POINT",
    ],
    [
      "an interrupt handler",
      (rtems, use) => inTask(rtems, { floatingPoint: true }, () => inInterrupt(rtems, use)),
      "(over task WORK) used the FPU",
    ],
  ])("use of the FPU by %s is fatal", (_, where, message) => {
    const { stop } = rig.runToStop((rtems) => where(rtems, () => rtems.call("port_clobber", 1)));
    expect(stop.fatal).toEqual({ source: FatalSource.core, code: 38 });
    expect(stop.diagnosis).toMatch(/^at port_clobber\+/);
    expect(stop.diagnosis).toContain(message);
  });

  test("a synchronous trap's handler gets the frame, and returns past the instruction, even in a delay slot", () =>
    void rig.run(function* (rtems, { machine }) {
      const seen = [];
      yield* rtems.interrupt.catch(SYNCHRONOUS + MISALIGNED, (vector, frame) => {
        const words = Buffer.from(machine.readMemory(frame, 12));
        seen.push(
          vector,
          ...[4, 8].map((offset) => words.readUInt32BE(offset) - rtems.addressOf("load_in_delay_slot")),
        );
      });
      expect(yield* rtems.call("load_in_delay_slot", 1, 41)).toBe(42);
      expect(seen).toEqual([SYNCHRONOUS + MISALIGNED, 4, 12]);
    }));

  test("a trap with no handler is fatal, with its frame as the code", () => {
    const { stop, machine, rtems } = rig.runToStop((api) => api.call("load_in_delay_slot", 1, 0));
    const pc = rtems.addressOf("load_in_delay_slot") + 4;
    expect(stop).toMatchObject({
      fatal: { source: FatalSource.exception },
      fault: { vector: MISALIGNED, pc },
    });
    expect(Buffer.from(machine.readMemory(stop.fatal.code + 4, 4)).readUInt32BE()).toBe(pc);
  });

  test("a handler that the program writes into the trap table is its own", () =>
    void rig.run(function* (rtems) {
      expect(yield* rtems.call("trap_to_raw_handler", 41)).toBe(42);
    }));

  test.each([true, false])("idle powers down only with low-power mode (%s)", (hasLowPowerMode) => {
    const cpu = sparc({ model: target.name, clock: "20MHz", features: { hasLowPowerMode } });
    const support = (target.name === "erc32" ? erc32Support : leon3Support)({ ...target.support.board, cpu });
    const { machine } = systemOf((rtems) => rtems.task.wakeAfter(3), { support });
    const powerDown = vi.spyOn(machine.hardware.cpu, "powerDown");
    expect(machine.run({ for: "1s" })).toEqual(CLEAN_EXIT);
    expect(powerDown).toHaveBeenCalledTimes(hasLowPowerMode ? 3 : 0);
  });
});

test("the ERC32's two timers are set apart, through a mirror of their one control register", () => {
  const [GENERAL_COUNTER, GENERAL_LINE, MEGAHERTZ] = [erc32.devices.mec.at + 0x88, 12, 14];
  rigFor(SPARC_TARGETS[0]).run(function* (rtems, { hardware }) {
    let count = 0;
    yield* rtems.interrupt.handlerInstall(GENERAL_LINE, () => count++);
    hardware.bus.write(GENERAL_COUNTER, 4, 3999);
    hardware.bus.write(GENERAL_COUNTER + 4, 4, MEGAHERTZ - 1);
    yield* rtems.consume("5ms");
    expect(yield* rtems.call("set_general_timer", 0xf)).toBe(0x505);
    yield* rtems.task.wakeAfter(2);
    expect(yield* rtems.call("set_general_timer", 0)).toBe(0x500);
    yield* rtems.task.wakeAfter(2);
    expect([count, rtems.clock.uptime / 1_000_000n]).toEqual([3, 40n]);
  });
});

test("the port refuses a processor with too few windows", () => {
  expect(() => leon3With({ registerWindows: 3 })).toThrow("needs 4 register windows or more, not 3");
});
