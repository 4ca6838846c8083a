import { readFileSync } from "node:fs";
import { createMachine } from "@rtems/machine";
import { assembleSparc, imageAt, runToEnd } from "@rtems/testing";
import { beforeAll, describe, expect, test } from "vitest";
import { leon3 } from "./index.ts";

const prebuilt = (name) =>
  readFileSync(new URL(`../../../tooling/guest/prebuilt/${name}-leon3.elf`, import.meta.url));

describe("varied work under rapid interrupts", () => {
  const run = (options) => runToEnd(leon3, prebuilt("stress"), options);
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
  const [one, other] = [1, 2].map(() => createMachine(leon3).load(prebuilt("echo")));
  await one.console.waitFor("ready\n", { within: "1s" });
  one.console.write("first\n");
  other.console.write("second\nfail\n");
  expect(other.run({ for: "1s" })).toEqual({ kind: "exit", fatal: { source: 5, code: 3 } });
  await one.console.waitFor("FIRST\n", { within: "1s" });
  expect([one.console.text, other.console.text]).toEqual(["ready\nFIRST\n", "ready\nSECOND\n"]);
});

const RAM = 0x4000_0000;
const guest = (source) => createMachine(leon3).load(imageAt(RAM, assembleSparc(source, RAM)));

test("an hour powered down between ticks runs only the ticks' instructions", () => {
  const machine = guest(`
    set ${RAM}, %g1; wr %g1, %tbr
    set 0x80000000, %g1
    set 999999, %o0; st %o0, [%g1 + 0x314]
    mov 1 << 8, %o0; st %o0, [%g1 + 0x240]
    mov 0xf, %o0; st %o0, [%g1 + 0x318]
    1: wr %g0, %asr19; ba,a 1b
    .org ${RAM + 16 * 0x18}
    inc %g2; jmp %l1; rett %l2`);
  machine.run({ for: "3600.5s" });
  expect(machine.cpu.readRegister("g2")).toBe(3600);
  expect(machine.statistics.instructions).toBeLessThan(3600 * 6);
});

test("a program that powers down for good is asleep, though the loader left a timer counting", () => {
  const machine = guest("1: wr %g0, %asr19; ba,a 1b");
  machine.run({ for: "1ms" });
  expect(machine.isAsleep).toBe(true);
  expect(machine.run()).toEqual({ kind: "asleep" });
});
