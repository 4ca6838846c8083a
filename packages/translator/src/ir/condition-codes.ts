import type { Builder } from "./builder.ts";
import type { Register, RegisterFile, RegisterLayout } from "./registers.ts";
import { fold, type I32, i32, type Operand, select } from "./value.ts";

/** `bits` means that the left operand holds N, Z, V and C themselves. */
const Source = { bits: 0, subtraction: 1, addition: 2 } as const;

/** Each is 0 or 1. After a subtraction, C is the borrow. */
export interface Flags {
  readonly n: I32;
  readonly z: I32;
  readonly v: I32;
  readonly c: I32;
}

type Registers = Pick<Builder, "get" | "set">;

function ofSum(a: I32, b: I32, result: I32): Flags {
  const v = a.xor(result).and(b.xor(result)).shiftRight(31);
  const c = a.and(b).or(a.or(b).and(result.not())).shiftRight(31);
  return { n: result.less(0), z: result.equals(0), v, c };
}

function ofDifference(a: I32, b: I32, result: I32): Flags {
  const v = a.xor(b).and(a.xor(result)).shiftRight(31);
  const c = a.not().and(b).or(a.not().or(b).and(result)).shiftRight(31);
  return { n: result.less(0), z: result.equals(0), v, c };
}

const pack = ({ n, z, v, c }: Flags): I32 => n.shiftLeft(3).or(z.shiftLeft(2)).or(v.shiftLeft(1)).or(c);

function packed(source: I32, left: I32, right: I32): I32 {
  const lazy = select(
    source.equals(Source.subtraction),
    pack(ofDifference(left, right, left.subtract(right))),
    pack(ofSum(left, right, left.add(right))),
  );
  return select(source, lazy, left);
}

interface Test {
  /** Bit NZVC of this mask says whether the condition holds for those codes. */
  readonly truth: number;
  afterSubtraction(a: I32, b: I32): I32;
  afterAddition(a: I32, b: I32): I32;
}

export type Condition = "equal" | "atMost" | "less" | "notAbove" | "carry" | "negative" | "overflow";

const [N, Z, V, C] = [0xff00, 0xf0f0, 0xcccc, 0xaaaa];
const exactSum = (a: I32, b: I32) => a.signExtend().add(b.signExtend());

const TESTS: Readonly<Record<Condition, Test>> = {
  equal: { truth: Z, afterSubtraction: (a, b) => a.equals(b), afterAddition: (a, b) => a.add(b).equals(0) },
  atMost: {
    truth: Z | (N ^ V),
    afterSubtraction: (a, b) => a.atMost(b),
    afterAddition: (a, b) => exactSum(a, b).atMost(0),
  },
  less: {
    truth: N ^ V,
    afterSubtraction: (a, b) => a.less(b),
    afterAddition: (a, b) => exactSum(a, b).less(0),
  },
  notAbove: {
    truth: C | Z,
    afterSubtraction: (a, b) => a.notAbove(b),
    afterAddition: (a, b) => a.add(b).below(a).or(a.add(b).equals(0)),
  },
  carry: { truth: C, afterSubtraction: (a, b) => a.below(b), afterAddition: (a, b) => a.add(b).below(a) },
  negative: {
    truth: N,
    afterSubtraction: (a, b) => a.subtract(b).less(0),
    afterAddition: (a, b) => a.add(b).less(0),
  },
  overflow: {
    truth: V,
    afterSubtraction: (a, b) => ofDifference(a, b, a.subtract(b)).v,
    afterAddition: (a, b) => ofSum(a, b, a.add(b)).v,
  },
};

/**
 * The N, Z, V and C of 32-bit arithmetic, kept lazily: as the operands of the last operation that set
 * them. The compiler sees which operation that was, and so turns a compare and its branch into one
 * comparison.
 */
export class ConditionCodes {
  /** The codes of `result = a + b`, with or without a carry in. */
  static readonly ofSum: (a: I32, b: I32, result: I32) => Flags = ofSum;
  /** The codes of `result = a - b`, with or without a borrow. */
  static readonly ofDifference: (a: I32, b: I32, result: I32) => Flags = ofDifference;

  private readonly source: Register<"i32">;
  private readonly left: Register<"i32">;
  private readonly right: Register<"i32">;

  constructor(layout: RegisterLayout) {
    this.source = layout.transient("codesSource", "i32");
    this.left = layout.transient("codesLeft", "i32");
    this.right = layout.transient("codesRight", "i32");
  }

  setBySubtraction(ir: Registers, a: I32, b: I32): void {
    this.record(ir, Source.subtraction, a, b);
  }

  setByAddition(ir: Registers, a: I32, b: I32): void {
    this.record(ir, Source.addition, a, b);
  }

  /** N and Z from the result, V and C clear: the same as subtracting zero from it. */
  setByResult(ir: Registers, result: I32): void {
    this.record(ir, Source.subtraction, result, 0);
  }

  setBits(ir: Registers, nzvc: I32): void {
    this.record(ir, Source.bits, nzvc, 0);
  }

  set(ir: Registers, flags: Flags): void {
    this.setBits(ir, pack(flags));
  }

  /** N, Z, V and C as four bits. */
  bits(ir: Registers): I32 {
    return packed(ir.get(this.source), ir.get(this.left), ir.get(this.right));
  }

  /** 1 if the condition holds, else 0. */
  test(ir: Registers, condition: Condition): I32 {
    const { truth, afterSubtraction, afterAddition } = TESTS[condition];
    const source = ir.get(this.source);
    const left = ir.get(this.left);
    const right = ir.get(this.right);
    return select(
      source.equals(Source.subtraction),
      afterSubtraction(left, right),
      select(source, afterAddition(left, right), i32(truth).bits(left)),
    );
  }

  /** The four bits, for host code. */
  read(file: RegisterFile): number {
    const held = (register: Register<"i32">): I32 => i32(file.get(register));
    return fold(packed(held(this.source), held(this.left), held(this.right)), () => undefined) as number;
  }

  write(file: RegisterFile, nzvc: number): void {
    file.set(this.source, Source.bits);
    file.set(this.left, nzvc);
  }

  private record(ir: Registers, source: number, left: I32, right: Operand<"i32">): void {
    ir.set(this.source, source);
    ir.set(this.left, left);
    ir.set(this.right, right);
  }
}
