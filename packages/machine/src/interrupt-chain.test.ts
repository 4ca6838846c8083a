import { expect, test } from "vitest";
import { device, IO, probeOf } from "../test/boards.ts";

/** A controller of one line, which it requests at `level` and whose device gives the vector. */
const member = (at, line, level) =>
  device(at, (context) => {
    const link = context.joinInterruptChain({
      hasLine: (number) => number === line,
      setLine: (_, high) => link.setLevel(high ? level : 0),
      isNonMaskable: () => level === 7,
      acknowledge: () => link.acknowledgeLine(line),
    });
  });

function chained(numbers) {
  const lines = [];
  const source = device(IO, (context) => {
    lines.push(...numbers.map((number, index) => context.interruptLine(number, () => 100 + index)));
  });
  const devices = {
    source,
    a: member(IO + 0x100, 1, 3),
    b: member(IO + 0x200, 2, 3),
    c: member(IO + 0x300, 3, 7),
  };
  return { probe: probeOf({ devices }), lines };
}

test("the highest level is requested, and the first member and device to ask at that level answer", () => {
  const { probe, lines } = chained([3, 1, 2, 2]);
  for (const line of lines) line.raise();
  const taken = lines.map((line) => {
    const level = probe.cpu.interruptLevel;
    const vector = probe.cpu.context.acknowledge(level);
    line.lower();
    return [level, vector, line.isNonMaskable];
  });
  expect(taken).toEqual([
    [7, 100, true],
    [3, 101, false],
    [3, 102, false],
    [3, 103, false],
  ]);
  expect(probe.cpu.interruptLevel).toBe(0);
});

test("a line that no member has is refused, and so is a sole controller beside a chain", () => {
  expect(() => chained([4])).toThrow(/source uses interrupt line 4/);
  const sole = device(IO, (context) => context.controlInterrupts({ setLine() {}, acknowledge() {} }));
  expect(() => probeOf({ devices: { sole, a: member(IO + 0x100, 1, 1) } })).toThrow(
    /a is a second interrupt controller/,
  );
});
