import { readFileSync } from "node:fs";
import { createMachine } from "@rtems/machine";
import { runToEnd } from "@rtems/testing";
import { beforeAll, describe, expect, test } from "vitest";
import { guest, Mec, NO_TRAPS, RAM, store } from "../test/mec.ts";
import { erc32 } from "./index.ts";

const prebuilt = (name) =>
  readFileSync(new URL(`../../../tooling/guest/prebuilt/${name}-erc32.elf`, import.meta.url));

describe("varied work under rapid interrupts", () => {
  const run = (options) => runToEnd(erc32, prebuilt("stress"), options);
  let interpreted: ReturnType<typeof run>;
  beforeAll(() => {
    interpreted = run({ tier: "interpreter" });
  });

  test("passes when interpreted", () => {
    expect(interpreted.outcome.output).toMatch(/stress passed\n$/);
    expect(interpreted).toMatchObject({
      outcome: { stop: { fatal: { source: 5, code: 0 } } },
      compiledShare: 0,
    });
  });

  test.each([
    { tier: "auto" },
    { tier: "compiler" },
    { tier: "auto", seed: 1 },
    { tier: "compiler", seed: 2 },
  ])("ends in the same state on the same cycle with %j", (options) => {
    const { outcome, compiledShare } = run(options);
    expect(outcome).toEqual(interpreted.outcome);
    expect(compiledShare).toBeGreaterThan(0.5);
  });
});

test("two machines hold separate conversations", async () => {
  const [one, other] = [1, 2].map(() => createMachine(erc32).load(prebuilt("echo")));
  await one.console.waitFor("ready\n", { within: "1s" });
  one.console.write("first\n");
  other.console.write("second\nfail\n");
  expect(other.run({ for: "1s" })).toEqual({ kind: "exit", fatal: { source: 5, code: 3 } });
  await one.console.waitFor("FIRST\n", { within: "1s" });
  expect([one.console.text, other.console.text]).toEqual(["ready\nFIRST\n", "ready\nSECOND\n"]);
});

test("an hour powered down between ticks runs only the ticks' instructions", () => {
  const machine = guest(`
    set ${RAM}, %g1; wr %g1, %tbr
    ${store(Mec.clockCounter, 999_999)}
    ${store(Mec.mask, 0)}
    ${store(Mec.timerControl, 0xf00)}
    set ${Mec.powerDown}, %g1
    1: st %g0, [%g1]; ba,a 1b
    .org ${RAM + 16 * 0x1d}
    inc %g2; jmp %l1; rett %l2`);
  machine.run({ for: "3600.5s" });
  expect(machine.cpu.readRegister("g2")).toBe(3600);
  expect(machine.statistics.instructions).toBeLessThan(3600 * 6);
});

describe("an exception that RTEMS reports is traced to its instruction", () => {
  const FRAME = RAM + 0x100;
  const TRAPPED = RAM + 0x4444;
  const interruptFrame = FRAME + 0x100;

  test.each([
    ["RTEMS 6", `.word 0x11400fc7, ${TRAPPED}, ${TRAPPED + 4}, 7`],
    ["RTEMS 6 on a LEON2, whose PSR can be a small number", `.word 0xc7, ${TRAPPED}, ${TRAPPED + 4}, 7`],
    [
      "RTEMS 4.11 and 5, which have stepped past it",
      `.word 0x107, ${interruptFrame}
      .org ${interruptFrame + 0x60}; .word 0x11400fc7, ${TRAPPED + 4}, ${TRAPPED + 8}
      .org ${interruptFrame + 0xac}; .word ${TRAPPED}`,
    ],
  ])("in a frame of %s", (_, frame) => {
    const machine = guest(
      `${NO_TRAPS}; mov 1, %g1; mov 9, %g2; set ${FRAME}, %g3; ta 0; .org ${FRAME}; ${frame}`,
    );
    expect(machine.run({ for: "1ms" })).toMatchObject({
      fatal: { source: 9, code: FRAME },
      fault: { name: "mem_address_not_aligned", pc: TRAPPED },
    });
  });
});
