import { gen68k } from "@rtems/bsp-m68k";
import { gen68kSupport } from "@rtems/bsp-m68k/support";
import { FatalSource } from "@rtems/classic";
import { m68k } from "@rtems/cpu-m68k";
import { ram, rom } from "@rtems/machine";
import { describe, expect, test } from "vitest";
import { M68K_TARGETS } from "../src/targets.ts";
import { longAt, rigOf, Sr } from "./m68k-description.ts";
import { inTask, rigFor } from "./port-suite/rig.ts";
import { CLEAN_EXIT, inInterrupt, spawn, systemOf } from "./system.ts";

const Vector = {
  busError: 2,
  addressError: 3,
  illegal: 4,
  divideByZero: 5,
  autovectors: 24,
  trap3: 35,
  trap4: 36,
};
/** `CPU_Exception_frame`. */
const Frame = { vector: 0, sr: 4, pc: 8, d0: 12, a7: 72, bytes: 76 };
const NO_MEMORY = 0x00f8_0000;
const RAW = 0;

function writeLong(machine, address, value) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  machine.writeMemory(address, bytes);
}

const installRaw = (rtems, vector, handler) =>
  rtems.call("set_vector", rtems.addressOf(handler), vector, RAW);

describe.each(M68K_TARGETS.filter(({ name }) => name.startsWith("gen68k")))("$name", (target) => {
  const rig = rigFor(target);
  const { core, hasSeparateStacks } = target.support.board.cpu.features;

  test("a trap's handler gets the frame, and the task goes on after it with what the handler left there", () =>
    void rig.run(function* (rtems, { machine }) {
      const seen = [];
      for (const vector of [Vector.trap3, Vector.divideByZero]) {
        yield* rtems.interrupt.catch(vector, (given, frame) => {
          seen.push([given, longAt(machine, frame + Frame.vector), longAt(machine, frame + Frame.d0)]);
          expect(longAt(machine, longAt(machine, frame + Frame.a7) + 4)).toBe(7);
          writeLong(machine, frame + Frame.d0, 41);
          // A ColdFire stacks the address of the division itself.
          if (core === "coldfire" && vector === Vector.divideByZero)
            writeLong(machine, frame + Frame.pc, longAt(machine, frame + Frame.pc) + 2);
        });
      }
      expect([yield* rtems.call("trap_3", 7), yield* rtems.call("divide_by_zero", 7)]).toEqual([42, 42]);
      expect(seen).toEqual([
        [Vector.trap3, Vector.trap3, 7],
        [Vector.divideByZero, Vector.divideByZero, 7],
      ]);
    }));

  test("an illegal instruction is tried again until its handler moves the PC; a bus error's handler can move it too", () =>
    void rig.run(function* (rtems, { machine }) {
      let tries = 0;
      yield* rtems.interrupt.catch(Vector.illegal, (_, frame) => {
        if (++tries === 3) writeLong(machine, frame + Frame.pc, longAt(machine, frame + Frame.pc) + 2);
      });
      yield* rtems.interrupt.catch(Vector.busError, (_, frame) => {
        writeLong(machine, frame + Frame.d0, 98);
        writeLong(machine, frame + Frame.pc, rtems.addressOf("load_long_done"));
      });
      expect([yield* rtems.call("illegal_instruction", 41), tries]).toEqual([42, 3]);
      expect(yield* rtems.call("load_long", NO_MEMORY)).toBe(99);
    }));

  test.each([
    ["load_long", Vector.busError, 4],
    ["illegal_instruction", Vector.illegal, 4],
    ["divide_by_zero", Vector.divideByZero, 6],
    ["trap_3", Vector.trap3, 4],
  ])("with no handler, %s is fatal, with its frame as the code", (name, vector, offset) => {
    const { stop, machine, rtems } = rig.runToStop((api) => api.call(name, NO_MEMORY));
    expect(stop).toMatchObject({
      fatal: { source: FatalSource.exception },
      fault: { vector, pc: rtems.addressOf(name) + offset },
      diagnosis: "task INIT was running",
    });
    expect(longAt(machine, stop.fatal.code + Frame.vector)).toBe(vector);
  });

  test("a call of an odd address is an address error", () => {
    const { stop } = rig.runToStop((rtems) =>
      rtems.call("port_call_and_compare", rtems.addressOf("trap_3") + 1),
    );
    expect(stop).toMatchObject({
      fatal: { source: FatalSource.exception },
      fault: { vector: Vector.addressError },
    });
  });

  test("a handler that the program writes into the vector table is its own", () =>
    void rig.run(function* (rtems, { machine }) {
      const executives = longAt(machine, 4 * Vector.trap3);
      expect(yield* installRaw(rtems, Vector.trap3, "doubling_raw_handler")).toBe(executives);
      expect(yield* rtems.call("trap_3", 20)).toBe(41);
    }));

  test("a handler runs in supervisor mode at its own level, on the interrupt stack, with the M bit clear", () =>
    void rig.run(function* (rtems, { cpu }) {
      const seen = [cpu.readRegister("sr") >> 8];
      yield* inInterrupt(rtems, () => seen.push(cpu.readRegister("sr") >> 8), 3);
      expect(seen).toEqual([hasSeparateStacks ? 0x30 : 0x20, 0x23]);
    }));

  test("an interrupt that comes before another's handler has begun switches no task until that has run", () => {
    const log = [];
    rig.run(function* (rtems, { hardware, drivers, machine }) {
      const woken = yield* spawn(rtems, "WAKE", 2, function* () {
        yield* rtems.event.receive(1);
        log.push("task");
      });
      yield* rtems.interrupt.handlerInstall(2, () => log.push("low"));
      yield* rtems.interrupt.handlerInstall(4, function* () {
        log.push("high");
        yield* rtems.event.send(woken, 1);
      });
      for (const [line, delay] of [
        [2, 50],
        [4, 51],
      ])
        hardware.clock.timer(() => drivers.interrupts.raise(line)).setAt(machine.cycles + delay);
      yield* rtems.consume({ cycles: 100 });
    });
    expect(log).toEqual(["high", "low", "task"]);
  });
});

test.each(["mc68000", "mc68020", "mc68060", "cpu32"])(
  "tasks in user mode on the %s are preempted, and each keeps its user stack",
  (model) => {
    const results = [];
    const { application } = rigOf(model).run(
      function* (rtems, { machine }) {
        yield* rtems.interrupt.catch(Vector.trap4, (_, frame) => {
          expect(longAt(machine, frame + Frame.a7)).toBe(longAt(machine, frame + Frame.d0));
          writeLong(machine, frame + Frame.sr, longAt(machine, frame + Frame.sr) | Sr.supervisor);
        });
        for (const name of ["A", "B"]) {
          yield* spawn(rtems, name, { priority: 20, timeslice: true }, function* () {
            const top = rtems.malloc(64) + 64;
            results.push(top - (yield* rtems.call("count_in_user_mode", top, 20_000)));
          });
        }
        yield* rtems.task.setPriority(rtems.task.self, 30);
      },
      { microsecondsPerTick: 500, ticksPerTimeslice: 1 },
    );
    expect([results, application.contextSwitches > 8]).toEqual([[4, 4], true]);
  },
);

describe.each(["mc68020", "mc68040"])("the separate stacks of the %s", (model) => {
  test("an outermost interrupt has a frame on each stack, and a nested one only on the interrupt stack", () =>
    void rigOf(model).run(function* (rtems, { machine, cpu }) {
      const top = rtems.addressOf("_ISR_Stack_area_end");
      const wordsAt = (address) => [0, 4].map((offset) => longAt(machine, address + offset));
      const seen = {};
      yield* rtems.interrupt.catch(Vector.autovectors + 2, function* (_, frame) {
        const [status, rest] = wordsAt(frame + Frame.bytes);
        expect(cpu.readRegister("msp")).toBe(frame);
        expect([(status >>> 16) & 0xff00, rest & 0xffff]).toEqual([Sr.supervisor | Sr.master, 4 * 26]);
        expect(wordsAt(top - 8)).toEqual([status, (rest | 0x1000) >>> 0]);
        seen.outer = cpu.readRegister("isp");
        yield* rtems.interrupt.raise(4);
      });
      yield* rtems.interrupt.catch(Vector.autovectors + 4, (_, frame) => {
        expect([frame + Frame.bytes + 8, wordsAt(frame + Frame.bytes)[1] & 0xffff]).toEqual([
          seen.outer,
          4 * 28,
        ]);
        seen.inner = true;
      });
      for (const line of [2, 4]) yield* rtems.interrupt.vectorEnable(line);
      yield* rtems.interrupt.raise(2);
      expect([seen.inner, cpu.readRegister("isp")]).toEqual([true, top]);
    }));

  test("an interrupt of a raw handler is not outermost: it keeps that handler's frames, and switches no task", () => {
    const log = [];
    rigOf(model).run(function* (rtems, { hardware, drivers, machine, cpu }) {
      const woken = yield* spawn(rtems, "WAKE", 2, function* () {
        yield* rtems.event.receive(1);
        log.push("task", cpu.readRegister("isp") === rtems.addressOf("_ISR_Stack_area_end"));
      });
      yield* installRaw(rtems, Vector.autovectors + 2, "slow_raw_handler");
      yield* rtems.interrupt.vectorEnable(2);
      yield* rtems.interrupt.catch(Vector.autovectors + 4, function* (_, frame) {
        log.push(machine.describe(longAt(machine, frame + Frame.pc)).split("+")[0]);
        yield* rtems.call("chain", 10, 1, 0);
        yield* rtems.event.send(woken, 1);
      });
      yield* rtems.interrupt.vectorEnable(4);
      hardware.clock.timer(() => drivers.interrupts.raise(4)).setAt(machine.cycles + 150);
      yield* rtems.interrupt.raise(2);
      yield* rtems.task.wakeAfter(1);
    });
    expect(log).toEqual(["slow_raw_handler", "task", true]);
  });
});

describe("a model without a VBR", () => {
  const cpu = m68k({ model: "mc68000", clock: "8MHz" });
  const RAM = 0x20_0000;
  const memory = [rom({ at: 0, size: "64KiB" }), ram({ at: RAM, size: "1MiB" })];

  test("has each vector's number in the top byte of its entry, and one handler", () =>
    void rigOf("mc68000").run((_, { machine }) => {
      const entries = Array.from({ length: 254 }, (__, index) => longAt(machine, 4 * (index + 2)));
      expect(entries.map((entry) => entry >>> 24)).toEqual(entries.map((__, index) => index + 2));
      expect(new Set(entries.map((entry) => entry & 0xff_ffff)).size).toBe(1);
    }));

  test("with ROM at 0, reaches the executive and raw handlers through a table in RAM", () => {
    const support = gen68kSupport({ ...gen68k, cpu, memory });
    const { machine } = systemOf(
      function* (rtems) {
        yield* rtems.task.wakeAfter(2);
        // moveq #42,d2 and rte.
        const handler = rtems.malloc(4);
        writeLong(machine, handler, 0x742a_4e73);
        writeLong(machine, RAM + 4 * (Vector.autovectors + 2), handler);
        yield* rtems.interrupt.vectorEnable(2);
        yield* rtems.interrupt.raise(2);
        expect([rtems.clock.ticksSinceBoot, machine.cpu.readRegister("d2")]).toEqual([2, 42]);
      },
      { support },
    );
    expect(machine.run({ for: "1s" })).toEqual(CLEAN_EXIT);
  });

  test("with nothing at 0, is refused", () => {
    const support = gen68kSupport({ ...gen68k, cpu, memory: memory.slice(1) });
    expect(systemOf(() => {}, { support }).machine.run({ for: "1s" }).diagnosis).toContain(
      "must have memory at address 0 for the vector table",
    );
  });
});

test("a task's level is the processor's, of which there are eight", () =>
  void rigOf("mc68000").run(function* (rtems, { cpu }) {
    const seen = [];
    for (const interruptLevel of [0, 1, 2, 3, 4, 5, 6, 7, 200])
      yield* inTask(
        rtems,
        { interruptLevel },
        () => void seen.push((cpu.readRegister("sr") & Sr.level) >> 8),
      );
    expect(seen).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 7]);
  }));

test("all tasks share the VBR, and a copy of the table works as well", () =>
  void rigOf("mc68010").run(function* (rtems, { cpu, machine }) {
    const copy = rtems.malloc(1024);
    machine.writeMemory(copy, machine.readMemory(0, 1024));
    machine.writeMemory(0, new Uint8Array(1024));
    yield* inTask(rtems, {}, () => cpu.writeRegister("vbr", copy));
    yield* rtems.task.wakeAfter(1);
    yield* installRaw(rtems, Vector.trap3, "doubling_raw_handler");
    expect([cpu.readRegister("vbr"), yield* rtems.call("trap_3", 2)]).toEqual([copy, 5]);
  }));
