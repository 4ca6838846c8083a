import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gen68k } from "@rtems/bsp-m68k";
import { m68k } from "@rtems/cpu-m68k";
import { Random, runToEnd } from "@rtems/testing";
import { afterAll, describe, expect, it } from "vitest";
import { buildGuest, hasGuestCompiler } from "../src/index.ts";

const folder = mkdtempSync(join(tmpdir(), "rtems-sim-arithmetic-"));
afterAll(() => rmSync(folder, { recursive: true }));

const random = new Random(68_000);
const operand = (width) =>
  (random.awkwardFloat(width) << BigInt(64 - width)) | (width === 32 ? BigInt(random.awkwardWord()) : 0n);
const pairs = Array.from({ length: 400 }, (_, index) => [0, 1].map(() => operand(index % 2 ? 32 : 64)));
writeFileSync(join(folder, "pairs.h"), pairs.map(([a, b]) => `{${a}ull, ${b}ull},\n`).join(""));

/** A quiet NaN of any format. Its payload is not the same everywhere. */
const NAN = /^[7f]f[c-f].{5}$|^[7f]ff[89a-f].{12}$|^[7f]fff0000[4-7c-f].{15}$/;

async function resultsOn(model) {
  const output = join(folder, "arithmetic.elf");
  const sources = [fileURLToPath(new URL("arithmetic.c", import.meta.url))];
  await buildGuest(`gen68k-${model}`, { sources, output, flags: ["-O1", `-I${folder}`] });
  const board = { ...gen68k, cpu: m68k({ model, clock: "500MHz" }) };
  const { outcome } = runToEnd(board, readFileSync(output), { tier: "auto" });
  expect(outcome.stop).toMatchObject({ kind: "exit", fatal: { code: 0 } });
  return outcome.output
    .trim()
    .split("\n")
    .map((line) => line.trim().split(" "));
}

const hex = (bits, value) =>
  BigInt.asUintN(bits, BigInt(value))
    .toString(16)
    .padStart(bits / 4, "0");
const view = new DataView(new ArrayBuffer(8));

function floatOf(bits, pattern) {
  view.setBigUint64(0, pattern);
  return bits === 32 ? view.getFloat32(0) : view.getFloat64(0);
}

/** A float's result is rounded through a double, which has enough digits for that to do no harm. */
function showFloat(bits, value) {
  if (Number.isNaN(value)) return "NaN";
  view[bits === 32 ? "setFloat32" : "setFloat64"](0, value);
  return hex(bits, view.getBigUint64(0) >> BigInt(64 - bits));
}

/** For a float, the digits beyond a double's become one odd bit, so that the integer is rounded only once. */
function showInteger(bits, value) {
  if (value < 0n)
    return showFloat(bits, -floatOf(bits, BigInt(`0x${showInteger(bits, -value).padEnd(16, "0")}`)));
  const isLong = bits === 32 && value >= 2n ** 53n && value % 2048n !== 0n;
  return showFloat(bits, Number(isLong ? (value & ~2047n) | 2048n : value));
}

const TYPES = [
  [32, BigInt.asIntN],
  [32, BigInt.asUintN],
  [64, BigInt.asIntN],
  [64, BigInt.asUintN],
] as const;

function floatResults(bits, a, b, n) {
  const [p, q] = [floatOf(bits, a), floatOf(bits, b)];
  const relations = [p < q, p <= q, p === q, p !== q, p >= q, p > q, Number.isNaN(p) || Number.isNaN(q)];
  const whole = Number.isFinite(p) ? BigInt(Math.trunc(p)) : 0n;
  const fits = (width, wrap) => wrap(width, whole) === whole && p >= -(2 ** (width - 1));
  return [
    ...[p + q, p - q, p * q, p / q].map((value) => showFloat(bits, value)),
    hex(
      8,
      relations.reduce((sum, holds, place) => sum + (Number(holds) << place), 0),
    ),
    ...TYPES.map(([width, wrap]) => hex(width, fits(width, wrap) ? whole : 0)),
    ...TYPES.map(([width, wrap]) => showInteger(bits, wrap(width, n))),
    showFloat(96 - bits, p),
  ];
}

/** What arithmetic.c prints before it comes to long double. */
function hostResults([a, b]) {
  const [n, m] = [BigInt.asIntN(64, b) >> (a & 63n), BigInt.asIntN(32, b) >> (a & 31n)];
  const integers = [(a >> 1n) | 1n, a, a | 1n, a].flatMap((left, index) => {
    const [width, wrap] = TYPES[index];
    const [p, q] = [wrap(width, left), wrap(width, width === 32 ? m : n)];
    return [p * q, q && p / q, q && p % q].map((value) => hex(width, value));
  });
  return [...integers, ...floatResults(32, a, b, n), ...floatResults(64, a, b, n)];
}

function expectSame(actual, expected) {
  expect(actual).toHaveLength(pairs.length);
  for (const [index, words] of expected.entries()) {
    const shown = actual[index].map((word, column) =>
      words[column] === "NaN" && NAN.test(word) ? "NaN" : word,
    );
    expect(shown, pairs[index].map((bits) => hex(64, bits)).join(" ")).toEqual(words);
  }
}

describe.skipIf(!hasGuestCompiler("gen68k-mc68000"))(
  "the compiler's routines (needs gcc-m68k-linux-gnu)",
  () => {
    const host = pairs.map(hostResults);

    it("compute as the host does, on ColdFire", async () => {
      expectSame(await resultsOn("coldfire"), host);
    });

    it("compute as the host does on the 68000, and in extended precision as a 68881 does", async () => {
      const [soft, hard] = [await resultsOn("mc68000"), await resultsOn("mc68020")];
      const hasNan = (word, line) =>
        NAN.test(word) && line.some((other) => other.length === 24 && NAN.test(other));
      const extended = hard.map((line) =>
        line.slice(host[0].length).map((word) => (hasNan(word, line) ? "NaN" : word)),
      );
      expectSame(
        soft,
        host.map((words, index) => [...words, ...extended[index]]),
      );
    });
  },
);
