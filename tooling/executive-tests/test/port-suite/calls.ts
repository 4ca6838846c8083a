import { FatalSource } from "@rtems/classic";
import { expect, test } from "vitest";
import { spawn } from "../system.ts";

export function describeCalls(rig) {
  const clobberForEver = (rtems) =>
    spawn(rtems, "CLOB", { priority: 20, stackSize: 16_384 }, function* () {
      for (;;) yield* rtems.call("port_clobber", 0);
    });

  test("the host passes nine arguments to C, and gets its result", () =>
    void rig.run(function* (rtems) {
      expect(yield* rtems.call("weigh", 9, 8, 7, 6, 5, 4, 3, 2, 1)).toBe(987_654_321);
      expect(yield* rtems.call("weigh", 0, 0, 0, 0, 0, 0, 0, 0, -1)).toBe(0xffff_ffff);
    }));

  test("C passes nine arguments to the host, on an aligned stack, and gets its result", () => {
    const seen = {};
    const { machine, cpu, port, rtems } = rig.start(function* () {
      seen.result = yield* rtems.call("call_host");
      yield* rtems.task.suspend();
    });
    cpu.intercept(rtems.addressOf("host_function"), 1, () => () => {
      seen.args = Array.from({ length: 9 }, (_, index) => Number(port.calls.argument(index)));
      seen.misalignment = port.calls.stackPointer % rig.support.port.memoryModel.stackAlignment;
      seen.caller = machine.describe(port.calls.callSite).split("+")[0];
      port.calls.return(41);
    });
    machine.run({ for: "10ms" });
    expect(seen).toEqual({
      args: [1, 2, 3, 4, 5, 6, 7, 8, 9],
      misalignment: 0,
      caller: "call_host",
      result: 42,
    });
  });

  test("a directive that blocks keeps the registers that C expects it to", () =>
    void rig.run(
      function* (rtems) {
        yield* clobberForEver(rtems);
        expect(yield* rtems.call("sleep_and_compare")).toBe(0);
      },
      { microsecondsPerTick: 1000 },
    ));

  test("a call of C and a switch keep the registers that the port lists as preserved", () =>
    void rig.run(
      function* (rtems, { cpu, port }) {
        const names = port.calls.preservedRegisters;
        const values = names.map((_, index) => 0x5000_0000 + 8 * index);
        yield* clobberForEver(rtems);
        for (const [index, name] of names.entries()) cpu.writeRegister(name, values[index]);
        const { stackPointer } = port.calls;
        yield* rtems.call("port_clobber", 0);
        yield* rtems.task.wakeAfter(1);
        expect(names.map((name) => Number(cpu.readRegister(name)))).toEqual(values);
        expect(port.calls.stackPointer).toBe(stackPointer);
      },
      { microsecondsPerTick: 1000 },
    ));

  test("memory is flat and big-endian, and a pointer to none is reported", () => {
    const { stop } = rig.runToStop(function* (rtems, { machine }) {
      const address = rtems.malloc(4);
      yield* rtems.call("ident_into", address);
      expect(Buffer.from(machine.readMemory(address, 4)).readUInt32BE()).toBe(rtems.task.self);
      yield* rtems.call("ident_into", rig.support.ram.at + rig.support.ram.size);
    });
    expect(stop.fatal.source).toBe(FatalSource.exception);
    expect(stop.diagnosis).toMatch(/^at ident_into\+\w+ \S+ task INIT gave rtems_task_ident a bad address/);
  });
}
