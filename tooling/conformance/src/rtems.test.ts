import { describe, expect, it } from "vitest";
import { judgeAlone, judgeBesideSis } from "./rtems.ts";
import type { SimulationResult } from "./simulator.ts";

const BEGUN = "*** BEGIN OF TEST X ***\n";
const ENDED = `${BEGUN}*** END OF TEST X ***\n`;
const ours = (console: string, cycles = 100): SimulationResult => ({
  outcome: "success",
  summary: "it exited",
  console,
  cycles,
});
const sis = (console: string) => ({ console, cycles: 100, seconds: 1 });

describe("beside SIS", () => {
  it("fails only where SIS reaches the marker and we do not", () => {
    expect(judgeBesideSis("x", ours(BEGUN), sis(ENDED)).kind).toBe("failed");
    expect(judgeBesideSis("x", ours(BEGUN), sis(BEGUN)).kind).toBe("skipped");
    expect(judgeBesideSis("x", ours(ENDED), sis(BEGUN)).kind).toBe("passed");
  });

  it("notes cycles beyond 10% and different output", () => {
    expect(judgeBesideSis("x", ours(ENDED, 109), sis(ENDED))).toEqual({ kind: "passed", notes: [] });
    expect(judgeBesideSis("x", ours(`a\n${ENDED}`, 85), sis(`b\n${ENDED}`))).toEqual({
      kind: "passed",
      notes: ["x: 0.85 times SIS's cycles (85 against 100)", 'x: printed "a" against "b" on SIS'],
    });
  });
});

it("alone, fails a test that begins and does not end unless RTEMS excuses it", () => {
  expect(judgeAlone("x", ours(ENDED)).kind).toBe("passed");
  expect(judgeAlone("x", ours(BEGUN)).kind).toBe("failed");
  expect(judgeAlone("x", { ...ours(""), outcome: "failure" }).kind).toBe("failed");
  expect(judgeAlone("x", ours(`${BEGUN}*** TEST STATE: USER_INPUT\n`)).kind).toBe("skipped");
});
