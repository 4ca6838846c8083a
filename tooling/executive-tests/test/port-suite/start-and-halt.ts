import { createApplication, FatalSource } from "@rtems/classic";
import { ImageError } from "@rtems/image";
import { expect, test } from "vitest";

export function describeStartAndHalt(rig, { otherMultilib, brokenStarts, expectHalted }) {
  const { model, multilib } = rig.support.port;

  test("C sees the model's name and its kind of floating point", () => {
    const { machine, rtems } = rig.start(() => {});
    const read = (symbol, length) => Buffer.from(machine.readMemory(rtems.addressOf(symbol), length));
    expect(read("model_name", model.name.length + 1).toString()).toBe(`${model.name}\0`);
    expect([...read("floating_point", 2)]).toEqual(model.floatingPoint === "hardware" ? [1, 0] : [0, 1]);
  });

  test("an executable of another multilib is refused, with both names", () => {
    const load = () => createApplication(otherMultilib, { executable: rig.executable });
    expect(load).toThrow(ImageError);
    expect(load).toThrow(
      new RegExp(`multilib ${multilib.name} .* needs ${otherMultilib.port.multilib.name}:`),
    );
  });

  test.each(Object.entries(brokenStarts))("a BSP must %s", (requirement, spoil) => {
    const { machine, cpu, rtems } = rig.start(() => {}, { tier: "interpreter" });
    const gate = rtems.addressOf("rtems_initialize_executive");
    while (cpu.pc !== gate && machine.cycles < 100_000) machine.run({ for: { cycles: 1 } });
    spoil(cpu);
    const { fatal, diagnosis } = machine.run({ for: "1s" });
    expect(fatal.source).toBe(FatalSource.bsp);
    expect(diagnosis).toContain(requirement);
  });

  test.each([false, true])("a fatal error runs the handlers, then halts (power down: %s)", (powerDown) => {
    const heard = [];
    const [source, code] = [FatalSource.application, 0xdead_beef];
    const { stop, cpu, port } = rig.runToStop((rtems) => rtems.call("end_fatally", source, code), {
      powerDownAtFatalHalt: powerDown,
      extensions: [{ fatal: (...reason) => heard.push(reason) }],
    });
    expect([stop, heard]).toEqual([{ kind: "exit", fatal: { source, code } }, [[source, code]]]);
    expect(port.interrupts.level).toBe(port.interrupts.disabledLevel);
    expectHalted(cpu, { source, code, powerDown });
  });

  test("the CPU counter runs at its frequency, and busy waits are right across its wrap", () =>
    void rig.run(
      function* (rtems, { port: { counter }, machine }) {
        const millisecond = counter.frequency / 1000;
        for (const args of [
          [millisecond, 0],
          [0, 1_000_000],
        ]) {
          yield* rtems.consume(
            `${(counter.difference(0, counter.read()) - millisecond / 2) / counter.frequency}s`,
          );
          const [before, start] = [counter.read(), machine.seconds];
          const measured = yield* rtems.call("time_delay", ...args);
          expect(counter.read()).toBeLessThan(before);
          expect(counter.difference(counter.read(), before) / counter.frequency).toBeCloseTo(
            machine.seconds - start,
            5,
          );
          expect(measured).toBeGreaterThanOrEqual(millisecond);
          expect(measured).toBeLessThan(1.1 * millisecond);
        }
      },
      { needsClockDriver: false },
    ));

  test("idle time costs no instructions", () => {
    const instructions = (microsecondsPerTick) =>
      rig.run((rtems) => rtems.task.wakeAfter(20), { microsecondsPerTick }).machine.statistics.instructions;
    expect(instructions(1_000_000)).toBe(instructions(10_000));
  });
}
