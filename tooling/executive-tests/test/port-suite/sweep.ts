import { expect } from "vitest";
import { install, inTask } from "./rig.ts";

/**
 * Runs `port_exercise` once undisturbed, then once for each cycle that it takes, with an interrupt on
 * that cycle whose handler, and the task that it wakes, change every register. `observe` is called as
 * the interrupt is raised. Returns the cycles that gave another result, and the instructions never interrupted.
 */
export function sweep(rig, { lines, callDepth }, { tier, floatingPoint = true, observe = () => {} }) {
  const outcome = { corrupted: [], missed: [], preemptions: 0, cycles: 0 };

  function* main(rtems, { hardware, cpu, drivers, machine, application }) {
    const [begin, end] = ["port_registers", "port_registers_end"].map((name) => rtems.addressOf(name));
    const places = new Set();
    let hasFired = false;
    const timer = hardware.clock.timer(() => {
      hasFired = true;
      places.add(cpu.pc);
      observe(cpu);
      drivers.interrupts.raise(lines.low);
    });
    function* exercise() {
      machine.writeMemory(begin, new Uint8Array(end - begin));
      yield* rtems.call("port_exercise", callDepth);
      return Buffer.from(machine.readMemory(begin, end - begin));
    }
    const clobberer = yield* rtems.task.create("CLOB", { priority: 2, floatingPoint, stackSize: 16_384 });
    yield* rtems.task.start(clobberer, "clobbering_task", Number(floatingPoint));
    yield* install(rtems, lines.low, "preempting_handler");
    yield* inTask(rtems, { floatingPoint: true, stackSize: 16_384 }, function* () {
      const start = machine.cycles;
      const expected = yield* exercise();
      outcome.cycles = machine.cycles - start;
      expect(new Set(expected).size).toBeGreaterThan(32);
      for (let cycle = 0; cycle < outcome.cycles; cycle++) {
        const switches = application.contextSwitches;
        hasFired = false;
        timer.setAt(machine.cycles + cycle);
        if (!expected.equals(yield* exercise())) outcome.corrupted.push(cycle);
        while (!hasFired) yield* rtems.consume({ cycles: 10 });
        yield* rtems.consume({ cycles: 10 });
        outcome.preemptions += (application.contextSwitches - switches) / 2;
      }
    });
    const last = rtems.addressOf("port_exercise_end");
    for (let at = rtems.addressOf("port_exercise"); at < last; at += cpu.disassemble(at).length)
      if (!places.has(at)) outcome.missed.push(machine.describe(at));
  }

  const { machine } = rig.run(main, { tier, needsClockDriver: false });
  const { instructions, interpreted } = machine.statistics;
  return { ...outcome, compiledShare: 1 - interpreted / instructions };
}
