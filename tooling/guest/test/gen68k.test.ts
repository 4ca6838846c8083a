import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gen68k } from "@rtems/bsp-m68k";
import { m68k } from "@rtems/cpu-m68k";
import { runToEnd } from "@rtems/testing";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { buildGuest, hasGuestCompiler, prebuiltGuest } from "../src/index.ts";
import { prebuiltRecipe } from "../src/prebuilt.ts";

const folder = mkdtempSync(join(tmpdir(), "rtems-sim-gen68k-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** Fast enough that a handler with software floating point leaves time for the program. */
const boardWith = (model) => ({ ...gen68k, cpu: m68k({ model, clock: "400MHz" }) });

describe("varied work under rapid interrupts", () => {
  const run = (options) =>
    runToEnd(boardWith("mc68020"), readFileSync(prebuiltGuest("stress", "gen68k-mc68020")), options);
  let interpreted: ReturnType<typeof run>;
  beforeAll(() => {
    interpreted = run({ tier: "interpreter" });
  });

  it("passes when interpreted", () => {
    expect(interpreted.outcome.output).toMatch(/stress passed\n$/);
    expect(interpreted.outcome.stop).toMatchObject({ fatal: { code: 0 } });
  });

  it.each([{ tier: "auto" }, { tier: "compiler", seed: 1 }])("ends on the same cycle with %j", (options) => {
    const { outcome, compiledShare } = run(options);
    expect(outcome).toEqual(interpreted.outcome);
    expect(compiledShare).toBeGreaterThan(0.5);
  });

  it.skipIf(!hasGuestCompiler("gen68k-mc68000")).each(["mc68000", "coldfire"])(
    "passes on the %s, with software floating point",
    async (model) => {
      const output = join(folder, "stress.elf");
      await buildGuest(`gen68k-${model}`, prebuiltRecipe("stress", output));
      const { outcome } = runToEnd(boardWith(model), readFileSync(output), { tier: "auto" });
      expect(outcome.output).toMatch(/stress passed\n$/);
    },
  );
});
