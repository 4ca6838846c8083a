import { describe, expect, test } from "vitest";
import { Exception } from "../control.ts";
import { Calculation } from "./calculation.ts";
import { romConstant } from "./constants.ts";
import { conditionCodesOf } from "./extended.ts";
import { Formats } from "./formats.ts";
import { aliasOf, calculate, cosine, OPERATIONS } from "./operations.ts";

const MODES = { RN: 0, RZ: 0x10, RM: 0x20, RP: 0x30, single: 0x40, double: 0x80 };
const NAN = "7fff:ffffffffffffffff";
const INF = "7fff:0";

/** A JavaScript number, or the two fields in hexadecimal. */
function extended(value) {
  if (typeof value === "number") {
    const view = new DataView(new ArrayBuffer(8));
    view.setFloat64(0, value);
    return Formats.double.read(new Calculation(0), [view.getUint32(0), view.getUint32(4), 0]);
  }
  const [signExponent, significand] = value.split(":");
  return { signExponent: Number.parseInt(signExponent, 16), significand: BigInt(`0x${significand}`) };
}

const show = (x) => `${x.signExponent.toString(16)}:${x.significand.toString(16)}`;
const raised = (unit) =>
  Object.keys(Exception)
    .filter((name) => unit.exceptions & Exception[name])
    .join(" ");

/** `text` is a mnemonic, then any rounding mode and precision. */
function run(text, source, destination = 0, reduction = "exact") {
  const [name, ...modes] = text.split(" ");
  const unit = new Calculation(
    modes.reduce((fpcr, mode) => fpcr | MODES[mode], 0),
    reduction,
  );
  const operation = OPERATIONS.find((entry) => entry.name === name);
  return { unit, result: calculate(unit, operation, extended(source), extended(destination)) };
}

function check(text, source, destination, expected, exceptions = "") {
  const { unit, result } = run(text, source, destination);
  expect([show(result), raised(unit)]).toEqual([show(extended(expected)), exceptions]);
}

describe("algebraic operations", () => {
  test.each([
    ["fadd", 1.5, 2.25, 3.75, ""],
    ["fadd", 2 ** -64, 1, 1, "inex2"],
    ["fadd RP", 2 ** -64, 1, "3fff:8000000000000001", "inex2"],
    ["fadd RM", 1, -1, -0, ""],
    ["fadd", -0, -0, -0, ""],
    ["fadd", Infinity, -Infinity, NAN, "operr"],
    ["fsub", 1, 3, 2, ""],
    ["fsub", 0, -0, -0, ""],
    ["fmul", Infinity, 0, NAN, "operr"],
    ["fmul", -2, Infinity, -Infinity, ""],
    ["fdiv", 3, 1, "3ffd:aaaaaaaaaaaaaaab", "inex2"],
    ["fdiv RZ", 3, 1, "3ffd:aaaaaaaaaaaaaaaa", "inex2"],
    ["fdiv single", 3, 1, Math.fround(1 / 3), "inex2"],
    ["fdiv double", 3, 1, 1 / 3, "inex2"],
    ["fsdiv double", 3, 1, Math.fround(1 / 3), "inex2"],
    ["fddiv single", 3, 1, 1 / 3, "inex2"],
    ["fdiv", -0, 1, -Infinity, "dz"],
    ["fdiv", 0, 0, NAN, "operr"],
    ["fdiv", Infinity, -1, -0, ""],
    ["fsqrt", 2, 0, "3fff:b504f333f9de6484", "inex2"],
    ["fsqrt", -0, 0, -0, ""],
    ["fsqrt", -1, 0, NAN, "operr"],
    ["fabs", -3, 0, 3, ""],
    ["fneg", 0, 0, -0, ""],
    ["fint", 2.5, 0, 2, "inex2"],
    ["fint RM", -0.25, 0, -1, "inex2"],
    ["fintrz RP", -0.75, 0, -0, "inex2"],
    ["fint", 2 ** 100, 0, 2 ** 100, ""],
    ["fgetexp", 0.375, 0, -2, ""],
    ["fgetexp", "0:1", 0, -16446, ""],
    ["fgetexp", Infinity, 0, NAN, "operr"],
    ["fgetman", -12, 0, -1.5, ""],
    ["fscale", -2.9, 3, 0.75, ""],
    ["fscale", 1e30, 1, INF, "ovfl"],
    ["fscale", -1e30, 1, 0, "unfl inex2"],
    ["fscale", Infinity, 1, NAN, "operr"],
    ["fmod", 0, 1, NAN, "operr"],
    ["frem", Infinity, 5, 5, ""],
  ])("%s of %s and %s", check);

  test.each([
    ["fmod", 2, -7, -1, 0x83],
    ["frem", 2, 7, -1, 4],
    ["frem", 2, 5, 1, 2],
    ["fmod", 3, 2 ** 200, 1, 0x55],
  ])("%s of %s and %s sets the quotient byte", (name, source, destination, expected, quotient) => {
    const { unit, result } = run(name, source, destination);
    expect([show(result), unit.quotient]).toEqual([show(extended(expected)), quotient]);
  });

  test.each([
    [1, 2, 0b0000],
    [2, 1, 0b1000],
    [-2, -2, 0b0100],
    [0, -0, 0b1100],
    [-Infinity, -Infinity, 0b1100],
    [1, Infinity, 0b0000],
    ["4000:4000000000000000", 1, 0b0100],
    [NAN, 1, 0b0001],
  ])("fcmp of %s and %s", (source, destination, codes) => {
    expect(conditionCodesOf(run("fcmp", source, destination).result) >> 24).toBe(codes);
  });

  test("a reserved opmode stands for its neighbour", () => {
    const names = [0x05, 0x1b, 0x2b, 0x3d, 0x3f, 0x42].map((opmode) => aliasOf(opmode)?.name);
    expect(names).toEqual(["fsqrt", "fneg", "fsub", "fcmp", "ftst", undefined]);
  });
});

describe("the ends of the range", () => {
  const LARGEST = "7ffe:ffffffffffffffff";
  test.each([
    ["fdiv", 2, "1:8000000000000000", "0:8000000000000000", ""],
    ["fdiv", 2, "0:8000000000000000", "0:4000000000000000", "unfl"],
    ["fdiv", 2, "0:3", "0:2", "unfl inex2"],
    ["fmove", "3fff:1", 0, 2 ** -63, ""],
    ["fmove", "1234:0", 0, 0, ""],
    ["fmul", 2, LARGEST, INF, "ovfl"],
    ["fmul RZ", 3, LARGEST, LARGEST, "ovfl inex2"],
    ["fmove single", 2 ** 128, 0, INF, "ovfl"],
    ["fmove single RM", 2 ** 128, 0, 2 ** 128 - 2 ** 104, "ovfl"],
    ["fmove single", 3 * 2 ** -150, 0, 2 ** -148, "unfl inex2"],
    ["fmove double", LARGEST, 0, INF, "ovfl inex2"],
    ["fsglmul", 2 ** 200, 2 ** 200, 2 ** 400, ""],
    ["fsglmul RP", 1 + 2 ** -30, 1, 1, ""],
    ["fsgldiv", 3, 2 ** -200, Math.fround(1 / 3) * 2 ** -200, "inex2"],
  ])("%s of %s and %s", check);

  test("an exceptional operand has its exponent moved by 0x6000", () => {
    const operand = (...args) => show(run(...args).unit.exceptionalOperand(false));
    expect(operand("fmul", 4, LARGEST)).toBe("2000:ffffffffffffffff");
    expect(operand("fdiv", -4, "0:8000000000000000")).toBe("dffe:8000000000000000");
    expect(operand("fscale", 1e9, 1)).toBe("0:8000000000000000");
  });
});

describe("NaNs", () => {
  test.each([
    ["fadd", "7fff:4000000000000001", "ffff:4000000000000002", "ffff:4000000000000002", ""],
    ["fadd", "7fff:1", "7fff:4000000000000002", "7fff:4000000000000002", "snan"],
    ["fmul", 1, "7fff:1", "7fff:4000000000000001", "snan"],
    ["fneg", "7fff:1", NAN, "7fff:4000000000000001", "snan"],
    ["fmove", 1, "7fff:1", 1, ""],
  ])("%s of %s and %s", check);
});

describe("transcendental operations", () => {
  // The expected values are libquadmath's, rounded to 64 bits.
  test.each([
    ["fsinh", -0.75, "bffe:d283596e9e347f2f"],
    ["flognp1", -0.75, "bfff:b17217f7d1cf79ac"],
    ["fetoxm1", -0.75, "bffe:8712fc5040ca06b4"],
    ["ftanh", -0.75, "bffe:a2991f2a9791413a"],
    ["fatan", -0.75, "bffe:a4bc7d1934f70924"],
    ["fasin", -0.75, "bffe:d91a98ae3406e041"],
    ["fatanh", -0.75, "bffe:f913957192d2baa3"],
    ["fsin", -0.75, "bffe:ae7fe0b5fc786b2e"],
    ["ftan", -0.75, "bffe:ee7d1b0887775f06"],
    ["fetox", -0.75, "3ffd:f1da075f7e6bf297"],
    ["ftwotox", -0.75, "3ffe:9837f0518db8a96f"],
    ["ftentox", -0.75, "3ffc:b618871bb4f9f46d"],
    ["flogn", 0.75, "bffd:934b1089a6dc93c2"],
    ["flog10", 0.75, "bffb:ffdfe15de3c01bac"],
    ["flog2", 0.75, "bffd:d47fcb8c0852f0c1"],
    ["fcosh", -0.75, "3fff:a5b82e8f2eb53c3d"],
    ["facos", -0.75, "4000:9ace937c9db6192b"],
    ["fcos", -0.75, "3ffe:bb4ff632a908f73f"],
    ["fsin", "4000:c90fdaa22168c235", "bfbe:ece675d1fc8f8cbb"],
    ["fsin", "7ffe:ffffffffffffffff", "3ffe:fdfd9d4b6d0e5f7c"],
    ["fcos", 1e22, "3ffe:85f167780e479c9a"],
    ["fetox", 11000, "7dfc:c838961a26b2adda"],
    ["fetoxm1", 8.4703294725430034e-22, "3fb9:8000000000000000"],
    ["flognp1", 9.0949470177292824e-13, "3fd6:ffffffffff800000"],
    ["flogn", "3ffe:ffffffffffffffff", "bfbf:8000000000000000"],
    ["facos", "3ffe:ffffffffffffffff", "3fdf:b504f333f9de6484"],
    ["fatan", 100, "3fff:c7c82f596f790c5f"],
    ["ftentox", -4000.5, "c15:c5a137f9068512cc"],
  ])("%s of %s", (name, source, expected) => check(name, source, 0, expected, "inex2"));

  test.each([
    ["fsin", -0, -0, ""],
    ["fcos", 0, 1, ""],
    ["ftan", Infinity, NAN, "operr"],
    ["fasin", 1.5, NAN, "operr"],
    ["fasin", -1, "bfff:c90fdaa22168c235", "inex2"],
    ["facos", 1, 0, ""],
    ["facos", -1, "4000:c90fdaa22168c235", "inex2"],
    ["fatan", Infinity, "3fff:c90fdaa22168c235", "inex2"],
    ["fatanh", -1, -Infinity, "dz"],
    ["fsinh", -20000, -Infinity, "ovfl inex2"],
    ["fcosh", -Infinity, Infinity, ""],
    ["ftanh", -Infinity, -1, ""],
    ["fetox", -Infinity, 0, ""],
    ["fetox", -1e300, 0, "unfl inex2"],
    ["fetoxm1", -Infinity, -1, ""],
    ["flogn", -0, -Infinity, "dz"],
    ["flogn", -1, NAN, "operr"],
    ["flog2", 1, 0, ""],
    ["flognp1", -1, -Infinity, "dz"],
    ["flognp1", -2, NAN, "operr"],
    ["fsin", "0:5", "0:5", "unfl inex2"],
    ["ftwotox RM", -10, 2 ** -10, "inex2"],
    ["ftentox RZ", 22, 1e22, "inex2"],
    ["flog10 RP", 1000, 3, "inex2"],
    ["flog2 RM", "0:1", -16446, "inex2"],
  ])("the special case %s of %s", (name, source, expected, raises) =>
    check(name, source, 0, expected, raises),
  );

  test("fsincos gives what fsin and fcos do", () => {
    const { unit, result } = run("fsincos", 2);
    expect([result, cosine(unit, extended(2))]).toEqual([run("fsin", 2).result, run("fcos", 2).result]);
  });

  test("Motorola's reduction knows 66 bits of π", () => {
    expect(run("fsin", "4000:c90fdaa22168c235", 0, "motorola").result).toEqual(extended(-(2 ** -64)));
  });
});

test.each([
  [0x00, "RN", "4000:c90fdaa22168c235", "inex2"],
  [0x00, "RZ", "4000:c90fdaa22168c234", "inex2"],
  [0x00, "double", Math.PI, "inex2"],
  [0x0b, "double", Math.log10(2), "inex2"],
  [0x0c, "double", Math.E, "inex2"],
  [0x0c, "RP", "4000:adf85458a2bb4a9b", "inex2"],
  [0x0d, "double", Math.LOG2E, "inex2"],
  [0x0e, "double", Math.LOG10E, "inex2"],
  [0x0f, "RN", 0, ""],
  [0x30, "double", Math.LN2, "inex2"],
  [0x31, "double", Math.LN10, "inex2"],
  [0x32, "RN", 1, ""],
  [0x37, "RN", 1e16, ""],
  [0x3b, "single", "4351:aa7eec0000000000", "inex2"],
  [0x3f, "RN", "7525:c46052028a20979b", "inex2"],
])("the constant at %i, with %s", (offset, mode, expected, exceptions) => {
  const unit = new Calculation(MODES[mode]);
  expect([romConstant(unit, offset), raised(unit)]).toEqual([extended(expected), exceptions]);
});
