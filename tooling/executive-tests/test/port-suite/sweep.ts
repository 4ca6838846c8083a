import { expect } from "vitest";
import { install, inTask } from "./rig.ts";

/**
 * Runs `port_exercise` once undisturbed, then once for each instruction that it executes, with an interrupt
 * there whose handler, and the task that it wakes, change every register. `observe` is called as
 * the interrupt is raised. Returns the cycles that gave another result, and the instructions never interrupted.
 */
export function sweep(rig, { lines, callDepth }, { tier, floatingPoint = true, observe = () => {} }) {
  const outcome = { corrupted: [], missed: [], preemptions: 0, rounds: 0 };

  function* main(rtems, { hardware, cpu, drivers, machine, application }) {
    const [begin, end] = ["port_registers", "port_registers_end"].map((name) => rtems.addressOf(name));
    const places = new Set();
    let firedAt: number | undefined;
    const timer = hardware.clock.timer(() => {
      firedAt = machine.cycles;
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
      const cycles = machine.cycles - start;
      expect(new Set(expected).size).toBeGreaterThan(32);
      for (let cycle = 0; cycle < cycles; outcome.rounds++) {
        const switches = application.contextSwitches;
        const begun = machine.cycles;
        firedAt = undefined;
        timer.setAt(begun + cycle);
        if (!expected.equals(yield* exercise())) outcome.corrupted.push(cycle);
        while (firedAt === undefined) yield* rtems.consume({ cycles: 10 });
        yield* rtems.consume({ cycles: 10 });
        outcome.preemptions += (application.contextSwitches - switches) / 2;
        // A timer fires at the end of an instruction, so the cycles within it would all give this result.
        cycle = firedAt - begun + 1;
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
