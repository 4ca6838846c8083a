import type { Random } from "./random.ts";

/** What the code depends on, as `M68kFeatures` has it. */
export interface M68kTarget {
  readonly core: string;
  readonly coldFireIsa?: string;
  readonly hasBfffo: boolean;
  readonly hasExtbL: boolean;
  readonly hasPreindexing: boolean;
  readonly allowsOddAddresses: boolean;
}

export const list = (names: string): readonly string[] => names.split(" ");
const CONDITIONS = list("hi ls cc cs ne eq vc vs pl mi ge lt gt le");
const BYTES: Readonly<Record<string, number>> = { b: 1, w: 2, l: 4 };

/** Where things lie from the address in a5. Code writes only to the scratch area. */
export const M68kArea = { scratch: 0, scratchSize: 96, pointer: 96, words: 256, wordsSize: 256 } as const;

/** Random operands that a model can address, and that stay within the data. */
export class RandomM68kOperands {
  private labels = 0;
  /** What must come before the instruction that is being written, to aim its operands. */
  protected preparation: string[] = [];
  protected readonly isColdFire: boolean;

  constructor(
    protected readonly random: Random,
    protected readonly target: M68kTarget,
  ) {
    this.isColdFire = target.core === "coldfire";
  }

  data(): string {
    const words = (bytes: number): number[] => Array.from({ length: bytes / 4 }, () => this.number("l"));
    return `.align 16; data: dc.l ${words(M68kArea.scratchSize)}, data + 8
      .org data + ${M68kArea.words}; dc.l ${words(M68kArea.wordsSize)}`;
  }

  label(): string {
    return `L${this.labels++}`;
  }

  condition(): string {
    return this.random.pick(CONDITIONS);
  }

  /** A few registers get most of the traffic, so that instructions depend on one another. */
  dataRegister(): string {
    return `d${this.random.below(this.random.pick([3, 6]))}`;
  }

  protected prepared(write: () => string): string {
    this.preparation = [];
    const text = write();
    return [...this.preparation, text].join("; ");
  }

  /** Often at an edge of a byte or a word, as well as of a long word. */
  protected number(size: string): number {
    const { random } = this;
    const edge = (random.word() << 16) | (random.pick([0, 0x80, 0x100, 0x8000]) + random.below(3) - 1);
    return (random.oneIn(3) ? edge : random.awkwardWord()) & (256 ** (BYTES[size] as number) - 1);
  }

  protected size(): string {
    return this.isColdFire ? "l" : this.random.pick(list("b w l l"));
  }

  protected addressRegister(): string {
    return `a${this.random.below(3)}`;
  }

  protected offset(alignment = this.target.allowsOddAddresses && this.random.oneIn(4) ? 1 : 2): number {
    return 16 + alignment * this.random.below(16 / alignment);
  }

  protected pointer(register: string, offset = this.offset()): string {
    this.preparation.push(`lea (${offset},a5),${register}`);
    return register;
  }

  /** An address with no more than one extension word, which ColdFire allows everywhere. */
  protected near(register = "a3"): string {
    const template = this.random.pick(list("(@) (@)+ -(@) (-6,@) (4,@)"));
    return template.replace("@", this.pointer(register));
  }

  protected control(): string {
    const { random, target, isColdFire } = this;
    const index = (): string => {
      this.preparation.push(`move.l ${this.dataRegister()},d6`, "andi.l #2,d6");
      const scales = isColdFire ? "1 2 4" : target.hasPreindexing ? "1 2 4 8" : "1";
      return `d6.${isColdFire ? "l" : random.pick(list("w l"))}*${random.pick(list(scales))}`;
    };
    return random.weighted(
      [2, () => `(${this.offset()},a5)`],
      [2, () => `(data+${this.offset()}).l`],
      [3, () => `(${this.offset()},a5,${index()})`],
      [Number(target.hasPreindexing), () => `((data+${this.offset()}).l,${index()})`],
      [Number(target.hasBfffo), () => `([${M68kArea.pointer}.w,a5],${index()},${this.offset()}.w)`],
    );
  }

  protected memory(isNear = false): string {
    return isNear || this.random.oneIn(2) ? this.near() : this.control();
  }

  protected destination(isNear = false): string {
    return this.random.oneIn(3) ? this.memory(isNear) : this.dataRegister();
  }

  protected source(size: string, mayBeAddressRegister = false): string {
    const { random } = this;
    return random.weighted(
      [6, () => this.destination()],
      [2, () => `#${this.number(size)}`],
      [1, () => `(${M68kArea.words + 4 * random.below(M68kArea.wordsSize / 4)},a5)`],
      [1, () => "(.,pc)"],
      [Number(mayBeAddressRegister && size !== "b"), () => this.addressRegister()],
    );
  }
}
