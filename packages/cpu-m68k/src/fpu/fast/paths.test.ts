import { Random } from "@rtems/testing";
import { expect, test } from "vitest";
import { DATA, inBothTiers } from "../../../test/rig.ts";

const CASES = Number(process.env.M68K_FPU_CASES ?? 120);
/** No arithmetic raises BSUN, but enabling it sends every instruction to the host. */
const ON_HOST = 0x8000;
const ONES = 2n ** 64n - 1n;

function extended(random, near = 0x3fff) {
  const noise = (BigInt(random.word()) << 32n) | BigInt(random.word());
  const cut = () => BigInt(random.pick([random.below(64), 10, 11, 39, 40, 32]));
  const fraction = random.weighted(
    [4, () => noise],
    [4, () => noise & (ONES << cut())],
    [2, () => noise | (ONES >> (64n - cut()))],
    [2, () => (ONES << cut()) & ONES],
    [2, () => noise >> cut()],
    [2, () => random.pick([0n, 1n, 3n, ONES, 0xffff_ffffn, 1n << cut()])],
  );
  const exponent = random.weighted(
    [8, () => near + random.below(5) - 2],
    [3, () => near + random.below(140) - 70],
    [2, () => near + random.pick([7, 15, 31, 63, 64, 65, -64, -65, -66]) - random.below(2)],
    [1, () => 0x3fff + random.pick([127, -126, 1023, -1022, 16383, -16383]) + random.below(3) - 1],
  );
  const sign = BigInt(random.below(2)) << 79n;
  if (random.oneIn(14)) return sign;
  return sign | (BigInt(exponent & 0x7fff) << 64n) | fraction | (random.oneIn(40) ? 0n : 1n << 63n);
}

function operands(random) {
  const fp0 = extended(random);
  const fp1 = random.weighted(
    [6, () => extended(random, Number(fp0 >> 64n) & 0x7fff)],
    [1, () => fp0 ^ BigInt(random.below(4)) ^ (BigInt(random.below(2)) << 79n)],
    // A perfect square.
    [1, () => (0x4000n << 64n) | ((BigInt(random.word() | 0xc000_0000) & 0xffff_ffffn) ** 2n)],
  );
  const fpcr = random.oneIn(4) ? random.below(12) << 4 : 0;
  return { fp0, fp1, fpcr, fpsr: random.word() & 0x0fff_fff8, d0: random.awkwardWord() };
}

function memoryImage(random, suffix) {
  const bits = { s: () => random.awkwardFloat(32) << 64n, d: () => random.awkwardFloat(64) << 32n }[
    suffix
  ]?.();
  const x = extended(random);
  const whole = bits ?? ((x >> 64n) << 80n) | (x & ONES);
  return Uint8Array.from({ length: 12 }, (_, index) => Number((whole >> BigInt(88 - 8 * index)) & 0xffn));
}

const STEMS = ["move", "abs", "neg", "sqrt", "add", "sub", "mul", "div"];
const FORMS = [
  ...[...STEMS, "cmp", "sglmul", "sgldiv", "int", "intrz"].map((stem) => ["mc68020", `f${stem}.x fp1,fp0`]),
  ...STEMS.flatMap((stem) => [`fs${stem}`, `fd${stem}`].map((name) => ["mc68040", `${name}.x fp1,fp0`])),
  ...[..."bwl"]
    .flatMap((size) => [`fmove.${size} d0,fp0`, `fmove.${size} fp0,d0`])
    .map((source) => ["mc68060", source]),
  ...[..."sdx"]
    .flatMap((size) => [`fmove.${size} (a0)+,fp0`, `fmove.${size} fp0,(a0)+`])
    .map((source) => ["mc68020", source]),
  ["mc68020", "ftst.x fp1"],
  ["mc68020", "fmovecr.x #0,fp0"],
  ["mc68020", "fmovecr.x #0x0f,fp0"],
  ["mc68020", "fmovecr.x #0x34,fp0"],
];

inBothTiers("the fast paths", (load, tier) => {
  test.each(FORMS)("give the host's results on the %s for %s", (model, source) => {
    // The first instruction ends the null state.
    const cpu = load(`fmove.l fpcr,d7; ${source}`, { model });
    const random = new Random(source.length + 1);
    const outcome = (registers, image) => {
      cpu.machine.hardware.cpu.fpu.reset();
      cpu.machine.writeMemory(DATA, image);
      cpu.run({ ...registers, a0: DATA });
      const read = (name) => cpu.machine.cpu.readRegister(name).toString(16);
      return [["fp0", "fpsr", "d0", "a0"].map(read), cpu.longs(DATA, 3), cpu.vectors];
    };
    for (let count = 0; count < CASES; count++) {
      const registers = operands(random);
      const image = memoryImage(random, source[6]);
      const expected = outcome({ ...registers, fpcr: registers.fpcr | ON_HOST }, image);
      const given = Object.values(registers).map((value) => value.toString(16));
      expect([given, outcome(registers, image)]).toEqual([given, expected]);
    }
  });

  if (tier === "compiler") {
    test.each(FORMS)("stay in compiled code on the %s for %s", (model, source) => {
      const cpu = load(`1: fmove.l fpcr,d7; fmove.x fp2,fp0; lea DATA,a0; ${source}; dbf d1,1b`, { model });
      const [fp1, fp2] = [0x4000_c90f_daa2_2168_c235n, 0xc002_adf8_5458_a2bb_4a9an];
      cpu.run({ fp1, fp2, d0: 77, d1: 999 });
      expect(cpu.machine.statistics.interpreted).toBeLessThan(20);
    });
  }
});
