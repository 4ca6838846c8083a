/** Single instructions that need the 68060's package, with all of their surroundings chosen at random. */

import type { Random } from "@rtems/testing";
import { bytesOf, extended, external } from "./m68060sp-operands.ts";

export const Area = {
  code: 0x2000,
  data: 0x3000,
  dataBytes: 0x200,
  stack: 0x8000,
  unmapped: 0x4000_0000,
} as const;

const SUPERVISOR = 0x2000;
const TRACE = 0x8000;
const OPERAND = Area.data + 0x100;

export interface Case {
  readonly words: readonly number[];
  /** In the order in which to write them. */
  readonly registers: Readonly<Record<string, number | bigint>>;
  readonly data: Uint8Array;
}

type Use = "read" | "write" | "control" | "modify";

const halves = (long: number): number[] => [long >>> 16, long & 0xffff];
const wordsOf = (bytes: readonly number[]): number[] =>
  bytes.length === 1
    ? [...bytes]
    : bytes.flatMap((byte, n) => (n & 1 ? [] : [(byte << 8) | (bytes[n + 1] as number)]));

class CaseBuilder {
  readonly registers: Record<string, number | bigint> = {};
  readonly data: Uint8Array;
  private readonly isSupervisor: boolean;

  constructor(readonly random: Random) {
    const { registers } = this;
    this.isSupervisor = random.oneIn(2);
    this.data = Uint8Array.from({ length: Area.dataBytes }, () => random.word());
    registers.sr = (this.isSupervisor ? SUPERVISOR : 0) | (random.oneIn(8) ? TRACE : 0) | random.below(32);
    for (let n = 0; n < 8; n++) {
      registers[`d${n}`] = random.awkwardWord();
      registers[`a${n}`] = n < 7 ? random.awkwardWord() : Area.stack - (this.isSupervisor ? 0 : 0x1000);
      registers[`fp${n}`] = extended(random);
    }
    const enables = random.pick([0, 0, 0x100 << random.below(8), random.below(256) << 8]);
    registers.fpcr = enables | (random.pick([0, 0, 1, 2]) << 6) | (random.below(4) << 4);
    registers.fpsr =
      (random.pick([0, 1, 2, 4, 8, 9, 10, 12]) << 24) | (random.word() & 0xff_fff8 & random.word());
    registers.fpiar = 0;
  }

  /** Chooses an addressing mode that leads to `bytes`, and gives its field and then its extension words. */
  operand(use: Use, bytes: readonly number[], offset = 0): [field: number, ...words: number[]] {
    const { random, registers, data } = this;
    const size = bytes.length;
    const address = random.oneIn(25) ? Area.unmapped + offset : OPERAND + offset;
    data.set(bytes, OPERAND + offset - Area.data);
    // Motorola's package cannot step the supervisor's stack pointer in every direction; see `onStack`.
    const an = random.below(this.isSupervisor ? 7 : 8);
    const based = (mode: number, value: number, ...words: number[]): [number, ...number[]] => {
      registers[`a${an}`] = value >>> 0;
      return [(mode << 3) | an, ...words];
    };
    const steps = use === "control" ? 0 : 2;
    const stride = an === 7 ? Math.max(size, 2) : size;
    const displacement = random.below(200) - 100;
    return random.weighted<[number, ...number[]]>(
      [2, () => based(2, address)],
      [steps, () => based(3, address)],
      [steps, () => based(4, address + stride)],
      [1, () => based(5, address - displacement, displacement & 0xffff)],
      // The address register is its own index, doubled.
      [1, () => based(6, Math.floor(address / 3), 0x8a00 | (an << 12) | (address % 3))],
      [1, () => this.indirect(an, address, based)],
      [1, () => [0o71, ...halves(address)]],
      [use === "read" || use === "control" ? 1 : 0, () => [0o72, OPERAND + offset - (Area.code + 4)]],
      [use === "read" ? 2 : 0, () => [0o74, ...wordsOf(bytes)]],
      [(use === "read" || use === "write") && size <= 4 ? 3 : 0, () => this.inDataRegister(bytes)],
      [this.isSupervisor && use === "read" ? 1 : 0, () => this.onStack(3)],
      [this.isSupervisor && use === "write" ? 1 : 0, () => this.onStack(4)],
    );
  }

  private indirect(
    an: number,
    address: number,
    based: (...values: [number, number, ...number[]]) => [number, ...number[]],
  ) {
    this.data.set(bytesOf(BigInt(address - 6), 4), 0x10 + an * 4);
    // ([16,An],6)
    return based(6, Area.data + an * 4, 0x0162, 0x10, 6);
  }

  private inDataRegister(bytes: readonly number[]): [number] {
    const dn = this.random.below(8);
    this.registers[`d${dn}`] = bytes.reduce((sum, byte) => (sum << 8) | byte, this.random.word()) >>> 0;
    return [dn];
  }

  /** A pop or a push, which moves the exception frame. The package's own frame lies below, where data is not compared. */
  private onStack(mode: number): [number] {
    this.registers.a7 = OPERAND;
    return [(mode << 3) | 7];
  }
}

type Kind = (builder: CaseBuilder) => number[];

const long = (random: Random): number[] => bytesOf(BigInt(random.oneIn(10) ? 0 : random.awkwardWord()), 4);

const multiplyOrDivide: Kind = (builder) => {
  const { random, registers } = builder;
  const low = random.below(8);
  const high = (low + 1 + random.below(7)) % 8;
  if (random.oneIn(2)) registers[`d${high}`] = random.pick([0, 0xffff_ffff, random.below(0x10000)]);
  const [ea, ...rest] = builder.operand("read", long(random));
  return [random.pick([0x4c00, 0x4c40]) | ea, (low << 12) | random.pick([0x400, 0xc00]) | high, ...rest];
};

const movePeripheral: Kind = ({ random, registers }) => {
  const an = random.below(7);
  registers[`a${an}`] = random.oneIn(10) ? Area.unmapped : OPERAND + random.below(4);
  return [0x0108 | (random.below(8) << 9) | (random.below(4) << 6) | an, random.below(32)];
};

const compareBounds: Kind = (builder) => {
  const { random, registers } = builder;
  const code = random.below(3);
  const rn = random.below(15);
  const [lower, upper] = [random.awkwardWord(), random.awkwardWord()];
  registers[`${"da"[rn >> 3]}${rn & 7}`] =
    (random.pick([lower, upper, random.word()]) + random.below(3) - 1) >>> 0;
  const [ea, ...rest] = builder.operand(
    "control",
    [lower, upper].flatMap((bound) => bytesOf(BigInt(bound), 1 << code)),
  );
  return [0x00c0 | (code << 9) | ea, (rn << 12) | random.pick([0, 0x800]), ...rest];
};

const compareAndSwap: Kind = (builder) => {
  const { random, registers } = builder;
  const size = random.pick([2, 4]);
  const expected = (dc: number): number[] =>
    bytesOf(BigInt(random.oneIn(3) ? random.awkwardWord() : (registers[`d${dc}`] as number)), size);
  const [first, second] = [random.below(8), random.below(8)];
  const opcode = size === 2 ? 0x0cc0 : 0x0ec0;
  const update = (): number => random.below(8) << 6;
  if (random.oneIn(2)) {
    const [ea, ...rest] = builder.operand("modify", expected(first), 1);
    return [opcode | ea, update() | first, ...rest];
  }
  const halvesOfCas2 = [first, second].map((dc, an) => {
    const address = OPERAND + 8 * an + random.below(4);
    builder.data.set(expected(dc), address - Area.data);
    registers[`a${an}`] = address;
    return ((8 + an) << 12) | update() | dc;
  });
  return [opcode | 0o74, ...halvesOfCas2];
};

/** With a source in a register of the FPU, or outside it in any format. */
const operation =
  (opmodes: readonly number[]): Kind =>
  (builder) => {
    const { random } = builder;
    const command = (random.below(8) << 7) | random.pick(opmodes);
    if (random.oneIn(3)) return [0xf200, (random.below(8) << 10) | command];
    const specifier = random.pick([0, 1, 1, 2, 2, 2, 3, 3, 4, 5, 5, 6]);
    const [ea, ...rest] = builder.operand("read", external(random, specifier));
    return [0xf200 | ea, 0x4000 | (specifier << 10) | command, ...rest];
  };

const store =
  (specifiers: readonly number[]): Kind =>
  (builder) => {
    const { random, registers } = builder;
    const specifier = random.pick(specifiers);
    const k = random.pick([17, 17, random.below(19), random.below(128)]);
    const dk = random.below(8);
    if (specifier === 7) registers[`d${dk}`] = k;
    const factor = specifier === 7 ? dk << 4 : specifier === 3 ? k : 0;
    const [ea, ...rest] = builder.operand("write", external(random, specifier === 7 ? 3 : specifier));
    return [0xf200 | ea, 0x6000 | (specifier << 10) | (random.below(8) << 7) | factor, ...rest];
  };

const constant: Kind = ({ random }) => [
  0xf200 | (random.oneIn(8) ? random.below(64) : 0),
  0x5c00 |
    (random.below(8) << 7) |
    random.pick([0, 11 + random.below(5), 48 + random.below(16), random.below(128)]),
];

const conditional: Kind = (builder) => {
  const { random, registers } = builder;
  const predicate = random.below(32);
  const dn = random.below(8);
  registers[`d${dn}`] = (random.word() << 16) | random.below(2);
  // A branch that is taken skips one of the `fnop`s that follow.
  if (random.oneIn(3)) return [0xf248 | dn, predicate, 6];
  if (random.oneIn(2))
    return random.pick([
      [0xf27a, predicate, 1],
      [0xf27b, predicate, 1, 2],
      [0xf27c, predicate],
    ]);
  const [ea, ...rest] = builder.operand("write", [random.below(256)]);
  return [0xf240 | ea, predicate, ...rest];
};

const moveMultiple: Kind = (builder) => {
  const { random } = builder;
  if (random.oneIn(4)) {
    const list = random.pick([3, 5, 6, 7]);
    return [
      0xf23c,
      0x8000 | (list << 10),
      ...Array.from({ length: list === 7 ? 6 : 4 }, () => random.below(0x10000)),
    ];
  }
  const an = random.below(7);
  const [mode, command] = random.pick([
    [2, 0xd800],
    [3, 0xd800],
    [2, 0xf800],
    [4, 0xe800],
  ] as const);
  builder.registers[`a${an}`] = random.oneIn(25) ? Area.unmapped : OPERAND;
  return [0xf200 | (mode << 3) | an, command | (random.below(8) << 4)];
};

// biome-ignore format: opmodes by family
export const KINDS: Readonly<Record<string, Kind>> = {
  "64-bit multiply and divide": multiplyOrDivide,
  movep: movePeripheral,
  "cmp2 and chk2": compareBounds,
  "cas and cas2": compareAndSwap,
  "moves and signs": operation([0x00, 0x40, 0x44, 0x18, 0x58, 0x5c, 0x1a, 0x5a, 0x5e]),
  "sums": operation([0x22, 0x62, 0x66, 0x28, 0x68, 0x6c]),
  "products and quotients": operation([0x23, 0x63, 0x67, 0x27, 0x20, 0x60, 0x64, 0x24]),
  "roots, integers and tests": operation([0x04, 0x41, 0x45, 0x01, 0x03, 0x38, 0x3a]),
  "remainders and exponents": operation([0x21, 0x25, 0x26, 0x1e, 0x1f]),
  transcendentals: operation([
    0x02, 0x06, 0x08, 0x09, 0x0a, 0x0c, 0x0d, 0x0e, 0x0f, 0x10, 0x11, 0x12, 0x14, 0x15, 0x16, 0x19, 0x1c, 0x1d, 0x30, 0x35,
  ]),
  "binary stores": store([0, 1, 1, 2, 4, 5, 5, 6]),
  "decimal stores": store([3, 7]),
  fmovecr: constant,
  conditionals: conditional,
  fmovem: moveMultiple,
};

export function randomCase(kind: Kind, random: Random): Case {
  const builder = new CaseBuilder(random);
  const words = kind(builder);
  return { words, registers: builder.registers, data: builder.data };
}
