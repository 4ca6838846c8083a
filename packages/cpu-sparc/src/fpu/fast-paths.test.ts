import { binary32, binary64, classify, FloatUnit } from "@rtems/softfloat";
import { Random } from "@rtems/testing";
import { expect, it } from "vitest";
import { aexc, NX, tem } from "../../test/floats.ts";
import { DATA, inBothTiers, tt } from "../../test/rig.ts";

/** SPARC_SEEDS=500 makes a longer search. */
const CASES = 50 * Number(process.env.SPARC_SEEDS ?? 6);
const ROUNDINGS = ["nearestEven", "towardZero", "up", "down"];
const FORMATS = { s: binary32, d: binary64 };
const UNTOUCHED = 0x5555_5555_aaaa_aaaan;

/** The rules of appendix N. */
const unit = new FloatUnit({
  tininess: "beforeRounding",
  defaultNaN: (format) => (format === binary32 ? 0x7fff_ffffn : 0x7fff_ffff_ffff_ffffn),
  pickNaN: (format, [a, b = a]) => {
    const rank = (bits) => ["quietNaN", "signalingNaN"].indexOf(classify(format, bits));
    return rank(a) > rank(b) ? a : b;
  },
});

const fcc = (format, kind) => (a, b) =>
  BigInt(["equal", "less", "greater", "unordered"].indexOf(unit.compare(format, a, b, kind)));

/** Name, operand count, the kinds of operand and result, and meaning. */
const FPOPS = [
  ...Object.entries(FORMATS).flatMap(([k, format]) => [
    [`fadd${k}`, 2, k, k, (a, b) => unit.add(format, a, b)],
    [`fsub${k}`, 2, k, k, (a, b) => unit.subtract(format, a, b)],
    [`fmul${k}`, 2, k, k, (a, b) => unit.multiply(format, a, b)],
    [`fdiv${k}`, 2, k, k, (a, b) => unit.divide(format, a, b)],
    [`fsqrt${k}`, 1, k, k, (_, b) => unit.squareRoot(format, b)],
    [`fcmp${k}`, 2, k, "fcc", fcc(format, "quiet")],
    [`fcmpe${k}`, 2, k, "fcc", fcc(format, "signaling")],
    [`fito${k}`, 1, "i", k, (_, b) => unit.fromInteger(format, BigInt.asIntN(32, b))],
    [`f${k}toi`, 1, k, "i", (_, b) => BigInt.asUintN(32, unit.toInteger(format, b, 32, "towardZero"))],
  ]),
  ["fstod", 1, "s", "d", (_, b) => unit.convert(binary32, binary64, b)],
  ["fdtos", 1, "d", "s", (_, b) => unit.convert(binary64, binary32, b)],
  [
    "fsmuld",
    2,
    "s",
    "d",
    (a, b) => {
      const widen = (bits) => unit.convert(binary32, binary64, bits);
      const hasNaN = [a, b].some((bits) => classify(binary32, bits).endsWith("NaN"));
      return hasNaN ? widen(unit.multiply(binary32, a, b)) : unit.multiply(binary64, widen(a), widen(b));
    },
  ],
];

/** The FSRs that put the FPU in each mode that computes. */
const MODES = [
  () => aexc(NX),
  () => 0,
  (random) => aexc(NX) | tem(random.below(32)),
  (random) =>
    ((1 + random.below(3)) << 30) | aexc(random.below(32)) | (random.oneIn(4) ? tem(random.below(32)) : 0),
];

function operands(random, kind) {
  if (kind === "i") return [0n, BigInt(random.awkwardWord())];
  const width = FORMATS[kind].width;
  const a = random.awkwardFloat(width);
  // Neighbours cancel, and divide almost exactly.
  const neighbour = a ^ BigInt(random.below(2)) ^ (BigInt(random.below(2)) << BigInt(width - 1));
  return [a, random.oneIn(8) ? neighbour : random.awkwardFloat(width)];
}

inBothTiers("FPops agree with softfloat in result and FSR", (load) => {
  it.each(FPOPS)("%s", (name, count, from, to, meaning) => {
    const fpop = `${name} ${count === 2 ? "%f0," : ""} %f2 ${to === "fcc" ? "" : ", %f4"}`;
    // After a trap the FPU is blocked: the second FPop must be refused, whatever its operands.
    const cpu = load(`${fpop}; st %fsr, [%o0]; clr [DONE]; blocked: ${fpop}; std %fq, [%o0 + 8]`);
    const pair = (number, bits, kind) => ({
      [`f${number}`]: kind === "d" ? bits >> 32n : bits,
      [`f${number + 1}`]: kind === "d" ? bits : 0n,
    });
    const result = () => (BigInt(cpu.read("f4")) << 32n) | BigInt(cpu.read("f5"));
    const random = new Random(name.length + count);
    for (let index = 0; index < CASES; index++) {
      const [a, b] = operands(random, from);
      const fsr = MODES[index % MODES.length](random);
      const enabled = (fsr >> 23) & 31;
      Object.assign(unit, { rounding: ROUNDINGS[fsr >>> 30], trapped: enabled, flags: 0 });
      const value = meaning(a, b);
      const trapped = unit.flags & enabled;
      const expected = { traps: [], result: UNTOUCHED, fsr: fsr | aexc(unit.flags) | unit.flags };
      if (trapped) {
        expected.traps = [tt.fpException];
        expected.fsr = fsr | (1 << 14) | (1 << 13) | (1 << (31 - Math.clz32(trapped)));
      } else if (to === "fcc") expected.fsr |= Number(value) << 10;
      else expected.result = to === "d" ? value : (value << 32n) | (UNTOUCHED & 0xffff_ffffn);

      cpu.run({
        o0: DATA,
        fsr: fsr | random.below(32),
        ...pair(0, a, from),
        ...pair(2, b, from),
        ...pair(4, UNTOUCHED, "d"),
      });
      const actual = { traps: cpu.trapTypes, result: result(), fsr: cpu.read("fsr") | 0 };
      expect(actual, `${a.toString(16)}, ${b.toString(16)}, FSR ${fsr.toString(16)}`).toEqual(expected);
      if (trapped) {
        cpu.run({ pc: cpu.at("blocked"), ...pair(0, 0n, "d"), ...pair(2, 0n, "d") });
        expect([cpu.trapTypes, result()]).toEqual([[tt.fpException], UNTOUCHED]);
      }
    }
  });
});
