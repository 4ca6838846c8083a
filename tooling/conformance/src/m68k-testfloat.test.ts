import { expect, test } from "vitest";
import { runJob, runM68kTestFloat } from "./m68k-testfloat.ts";
import { EXCLUDED, JOBS } from "./testfloat-jobs.ts";

test("a wrong result or a wrong flag fails, and an inexact underflow is left out", () => {
  const [one, two, three] = ["3FFF8000000000000000", "40008000000000000000", "4000C000000000000000"];
  const lines = [
    `${two} ${one} ${two} 00`,
    `${two} ${one} ${three} 00`,
    `${two} ${one} ${two} 01`,
    `00000000000000000001 ${two} 00000000000000000000 03`,
  ];
  const result = { passed: 0, failures: [], skipped: new Map() };
  runJob(
    JOBS.find(({ name }) => name === "extF80_div"),
    lines,
    result,
  );
  expect(result).toEqual({
    passed: 1,
    failures: [expect.stringContaining(lines[1]), expect.stringContaining(lines[2])],
    skipped: new Map([[EXCLUDED.underflow, 1]]),
  });
});

test.each([
  [undefined, "--testfloat"],
  ["/no/such/generator", "/no/such/generator"],
])("says why it cannot run with %s", (testfloat, cause) => {
  expect(() => runM68kTestFloat({ testfloat, quick: true })).toThrow(cause);
});
