import { expect, test } from "vitest";
import { device, IO, probeOf, RAM } from "../test/boards.ts";

/** Two sources on one line, and a controller that latches, listed in the given order. */
function setUp({ order = ["a", "controller", "b"], line = 3, highAfterReset = false } = {}) {
  const state = { high: false, latched: false, acknowledged: [] };
  const lines = {};
  const controller = (context) => {
    context.controlInterrupts({
      hasLine: (number) => number < 8,
      setLine(_line, high) {
        state.high = high;
        state.latched ||= high;
      },
      acknowledge: (level) => state.acknowledged.push(level),
    });
    return {
      reset() {
        state.latched = state.high;
      },
    };
  };
  const source = ({ name, interruptLine }) => {
    lines[name] = interruptLine(line);
    return { reset: highAfterReset ? lines[name].raise : lines[name].lower };
  };
  const parts = order.map((name, i) => [
    name,
    device(IO + 0x100 * i, name === "controller" ? controller : source),
  ]);
  return { probe: probeOf({ devices: Object.fromEntries(parts) }), state, lines };
}

test("a shared line is high while any device holds it", () => {
  const { state, lines } = setUp();
  lines.a.raise();
  lines.a.raise();
  lines.b.pulse();
  expect(state.high).toBe(true);
  lines.a.lower();
  expect(state.high).toBe(false);
});

test("a pulse is seen and then gone", () => {
  const { state, lines } = setUp();
  lines.b.pulse();
  expect(state).toMatchObject({ high: false, latched: true });
});

test("the controller hears which level the processor takes", () => {
  const { probe, state } = setUp();
  probe.cpu.setInterruptLevel(5);
  probe.takeInterrupt();
  expect(state.acknowledged).toEqual([5]);
});

test.each([[["a", "controller"]], [["controller", "a"]]])(
  "a reset ends the same with the order %j",
  (order) => {
    const { probe, state, lines } = setUp({ order });
    lines.a.raise();
    probe.startAt(RAM);
    expect(state).toMatchObject({ high: false, latched: false });
    expect(setUp({ order, highAfterReset: true }).state).toMatchObject({ high: true, latched: true });
  },
);

test("a device on a line that the controller lacks is named", () => {
  expect(() => setUp({ line: 8 })).toThrow(
    "Board bench: a uses interrupt line 8, which the controller lacks",
  );
});
