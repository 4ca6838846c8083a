import { assembleM68kWithLabels, imageAt } from "@rtems/testing";
import { describe, expect, test } from "vitest";
import { ftest, itest } from "../test/checks.ts";
import { moduleOf } from "../test/rig.ts";
import { runTest } from "./index.ts";

const NONE = { isp: "none", fpsp: "none" } as const;

function handlers(source: string, address = 0x8000_0000) {
  const { bytes, labels } = assembleM68kWithLabels(source, address);
  return {
    ...imageAt(address, bytes),
    symbols: { addressOf: (name) => labels.get(name), locate: () => undefined },
  };
}

test("passes on what a test prints as it prints it", () => {
  const heard = [];
  const result = runTest(itest, "integer", { onOutput: (text) => heard.push(text) });
  expect(heard).toEqual(["\tmultiply...", "passed\n"]);
  expect(result).toMatchObject({
    hasPassed: true,
    stop: undefined,
    checks: [{ name: "multiply", outcome: "passed" }],
  });
});

test.each(["main", "unimplemented", "enabled"] as const)("calls the entry point %s", (entry) => {
  expect(runTest(ftest, entry)).toMatchObject({ entry, hasPassed: true });
});

test("says where a test stopped", () => {
  expect(runTest(itest, "integer", NONE)).toMatchObject({
    hasPassed: false,
    checks: [{ outcome: "unfinished" }],
    stop: { kind: "halt", fault: { vector: 61 } },
  });
});

test("fails a test that never returns, or that checks nothing", () => {
  const endless = runTest(moduleOf("itest", ["go"], "go: addq.l #1,d0; bra go"), "integer");
  expect(endless).toMatchObject({ hasPassed: false, stop: { kind: "time-limit" } });
  expect(runTest(moduleOf("itest", ["go"], "go: rts"), "integer")).toMatchObject({
    hasPassed: false,
    checks: [],
  });
  expect(() => runTest(itest, "main" as never)).toThrow("itest has no entry point main");
});

describe("the user's handlers", () => {
  const CLEAR = "fsave -(sp); lea (12,sp),sp; rte";

  test.each([
    ["", "passed"],
    ["moveq #1,d1;", "1 failed"],
  ])("are tested as call-outs, and in a vector table (%s)", (damage, verdict) => {
    const ways = [
      { handlers: handlers(`_060_real_dz: ${damage} ${CLEAR}`) },
      { handlers: handlers(`.org 200; dc.l own; .org 1024; own: ${damage} ${CLEAR}`, 0) },
      { callOuts: { real_dz: ({ cpu }) => damage && cpu.writeRegister("d1", 1) } },
    ];
    for (const options of ways) {
      const { output, hasPassed } = runTest(ftest, "enabled", options);
      expect([output, hasPassed]).toEqual([`\tdivide by zero...${verdict}\n`, damage === ""]);
    }
  });

  test.each([
    [-2, "passed"],
    [0, "failed"],
  ])("take over from the package if they have its entry point", (high, outcome) => {
    const own = handlers(`_060_isp_unimp: moveq #${high},d1; addq.l #4,(2,sp); rte`);
    expect(runTest(itest, "integer", { handlers: own }).checks).toEqual([{ name: "multiply", outcome }]);
  });

  test("are refused if nothing would use them", () => {
    const options = { ...NONE, handlers: handlers("_060_real_dz: rte") };
    expect(() => runTest(itest, "integer", options)).toThrow("the handlers would go unused");
  });
});
