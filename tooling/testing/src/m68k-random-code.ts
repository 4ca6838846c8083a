import { list, RandomM68kOperands } from "./m68k-random-operands.ts";

/**
 * Random assembly that a user program can run on a model without an exception. It needs the address
 * of `data()` in a5, uses d6, a3 and a6 as it likes, and leaves d7, a4 and the stack as it found them.
 * It clears each flag that the manual leaves undefined.
 */
export class RandomM68kCode extends RandomM68kOperands {
  /** One instruction, after whatever its operands need. */
  instruction(): string {
    const { random, target, isColdFire } = this;
    const hasBounds = target.hasPreindexing && target.core !== "68060";
    return this.prepared(() =>
      random.weighted(
        [8, () => this.move()],
        [12, () => this.arithmetic()],
        [4, () => this.shift()],
        [2, () => this.bit()],
        [2, () => this.multiply()],
        [2, () => this.divide()],
        [1, () => this.stack()],
        [isColdFire ? 0 : 3, () => this.classic()],
        [hasBounds ? 1 : 0, () => this.bounds()],
        [target.hasBfffo ? 4 : 0, () => this.bitField()],
        [target.hasBfffo ? 1 : 0, () => this.compareAndSwap()],
        [isColdFire && target.coldFireIsa !== "A" ? 3 : 0, () => this.coldFireAddition()],
      ),
    );
  }

  /** A branch over `skipped`. */
  branch(skipped: string): string {
    const label = this.label();
    return `b${this.condition()} ${label}; ${skipped}; ${label}:`;
  }

  private move(): string {
    const { random } = this;
    const [size, wide] = [random.pick(list("b w l l")), random.pick(list("w l"))];
    const d = this.dataRegister();
    const registers = (): string => random.pick(list("d0-d2/a1 d1/d4-d5 a0-a2 d3"));
    return random.weighted(
      [4, () => `move.${size} ${this.source(size, true)},${d}`],
      [2, () => `move.${size} ${d},${this.memory()}`],
      [2, () => `move.${size} ${this.near("a6")},${this.near()}`],
      [2, () => `movea.${wide} ${this.source(wide, true)},${this.addressRegister()}`],
      [1, () => `moveq #${random.below(256) - 128},${d}`],
      [1, () => `lea ${this.control()},${this.addressRegister()}`],
      [1, () => `${random.pick(list(`swap ext.w ext.l${this.target.hasExtbL ? " extb.l" : ""}`))} ${d}`],
      [1, () => `${random.pick(list("clr tst"))}.${size} ${this.destination()}`],
      [1, () => `s${this.condition()} ${this.isColdFire ? d : this.destination()}`],
      [1, () => `move.w ${random.pick([d, `#${random.below(32)}`])},ccr`],
      [1, () => `movem.${this.size().replace("b", "w")} ${registers()},(${this.offset()},a5)`],
      [1, () => `movem.${this.size().replace("b", "w")} (${this.offset()},a5),${registers()}`],
    );
  }

  private arithmetic(): string {
    const { random } = this;
    const [size, d] = [this.size(), this.dataRegister()];
    const wide = size === "b" ? "w" : size;
    const name = (names: string): string => `${random.pick(list(names))}.${size}`;
    const target = (): string => (this.isColdFire ? d : this.destination());
    return random.weighted(
      [4, () => `${name("add sub cmp")} ${this.source(size, true)},${d}`],
      [2, () => `${name("and or")} ${this.source(size)},${d}`],
      [2, () => `${name("add sub and or eor eor")} ${d},${this.destination()}`],
      [3, () => `${name("addi subi cmpi andi ori eori")} #${this.number(size)},${target()}`],
      [2, () => `${name("addq subq")} #${1 + random.below(8)},${this.destination()}`],
      [
        1,
        () => `${random.pick(list("addq subq"))}.${wide} #${1 + random.below(8)},${this.addressRegister()}`,
      ],
      [
        2,
        () =>
          `${random.pick(list("adda suba cmpa"))}.${wide} ${this.source(wide, true)},${this.addressRegister()}`,
      ],
      [2, () => `${name("addx subx")} ${this.dataRegister()},${d}`],
      [2, () => `${name("neg negx not")} ${target()}`],
    );
  }

  private shift(): string {
    const { random, isColdFire } = this;
    const name = random.pick(list(isColdFire ? "as ls" : "as ls ro rox")) + random.pick(list("l r"));
    if (!isColdFire && random.oneIn(6)) return `${name}.w ${this.memory()}`;
    const count = random.oneIn(2) ? `#${1 + random.below(8)}` : this.dataRegister();
    return `${name}.${this.size()} ${count},${this.dataRegister()}`;
  }

  private bit(): string {
    const { random } = this;
    const number = random.oneIn(2) ? `#${random.below(64)}` : this.dataRegister();
    return `${random.pick(list("btst bchg bclr bset"))} ${number},${this.destination(this.isColdFire)}`;
  }

  /** The sizes of a multiplication or a division, with `q` for 64 bits. */
  private productSize(): string {
    const { core, hasPreindexing } = this.target;
    if (this.isColdFire || core === "68060") return this.random.pick(list("w l"));
    return hasPreindexing ? this.random.pick(list("w l q")) : "w";
  }

  private pair(): string {
    const first = this.random.below(6);
    return `d${first}:d${(first + 1 + this.random.below(5)) % 6}`;
  }

  private multiply(): string {
    const [name, size] = [this.random.pick(list("mulu muls")), this.productSize()];
    if (size === "q") return `${name}.l ${this.source("l")},${this.pair()}`;
    const source = this.isColdFire ? this.destination(true) : this.source(size);
    return `${name}.${size} ${source},${this.dataRegister()}`;
  }

  private divide(): string {
    const { random } = this;
    const [sign, size] = [random.pick(list("u s")), this.productSize()];
    const divisor = `move.l ${this.dataRegister()},d6; bset #${random.below(16)},d6`;
    const forms: Readonly<Record<string, readonly string[]>> = {
      w: [`div${sign}.w d6,${this.dataRegister()}`],
      l: [
        `div${sign}.l d6,${this.dataRegister()}`,
        `${this.isColdFire ? `rem${sign}` : `div${sign}l`}.l d6,${this.pair()}`,
      ],
      q: [`div${sign}.l d6,${this.pair()}`],
    };
    const division = `${divisor}; ${random.pick(forms[size] as string[])}`;
    return this.isColdFire ? division : `${division}; bvc.s .+6; andi.b #0x13,ccr`;
  }

  private stack(): string {
    const { random } = this;
    return random.pick([
      `pea ${this.control()}; move.l (sp)+,${this.dataRegister()}`,
      `link a6,#-8; move.l ${this.dataRegister()},(-4,a6); move.l (4,sp),${this.dataRegister()}; unlk a6`,
      `bsr.s .+4; bra.s .+6; addq.l #1,${this.dataRegister()}; rts`,
    ]);
  }

  /** What ColdFire left out of the 68000. */
  private classic(): string {
    const { random } = this;
    const [size, wide, d] = [this.size(), random.pick(list("w l")), this.dataRegister()];
    const digits = (): string =>
      `#0x${random.pick([0, 9, random.below(10)])}${random.pick([0, 9, random.below(10)])}`;
    const decimal = random.pick(["abcd d6,", "sbcd d6,", "nbcd "]);
    const two = (mode: string): string =>
      ["a6", "a3"].map((name) => mode.replace("@", this.pointer(name))).join();
    return random.weighted(
      [
        2,
        () =>
          `move.b ${digits()},d6; move.b ${digits()},${d}; move.w #${random.below(32)},ccr; ${decimal}${d}; andi.b #0x15,ccr`,
      ],
      [1, () => `${random.pick(list("addx subx"))}.${size} ${two("-(@)")}`],
      [1, () => `cmpm.${size} ${two("(@)+")}`],
      [1, () => `exg ${random.pick([d, this.addressRegister()])},${random.pick(list("d1 a1"))}`],
      [1, () => `${random.pick(list("andi ori eori"))}.b #${random.below(32)},ccr`],
      [1, () => `tas ${this.destination()}`],
      [1, () => `db${this.condition()} ${d},.+6; not.l ${this.dataRegister()}`],
      [1, () => `movem.${wide} d0-d1/a2,-(${this.pointer("a3")}); movem.${wide} (a3)+,d2/a0-a1`],
      [
        Number(this.target.core !== "68060"),
        () => `movep.${wide} ${random.pick([`${d},(17,a5)`, `(16,a5),${d}`])}`,
      ],
    );
  }

  private bounds(): string {
    const [size, { random }] = [this.size(), this];
    const [lower = 0, upper = 0] = [this.number(size), this.number(size)]
      .map((n) => n >>> 0)
      .sort((a, b) => a - b);
    return `lea (16,a5),a3; move.${size} #${lower},(a3)+; move.${size} #${upper},(a3)
      ${random.oneIn(3) ? `move.${size} (a3),d1` : "nop"}; cmp2.${size} (16,a5),d1; andi.b #0x15,ccr`;
  }

  private bitField(): string {
    const { random } = this;
    const isInMemory = random.oneIn(2);
    const offset = random.oneIn(2) ? `${random.below(32)}` : "d6";
    const place = isInMemory ? `(${this.offset() + 8},a5)` : this.dataRegister();
    this.preparation.push(`move.l ${this.dataRegister()},d6`, isInMemory ? "extb.l d6" : "nop");
    const field = `${place}{${offset}:${random.oneIn(2) ? 1 + random.below(32) : this.dataRegister()}}`;
    return random.pick([
      `bf${random.pick(list("tst chg clr set"))} ${field}`,
      `bf${random.pick(list("extu exts ffo"))} ${field},${this.dataRegister()}`,
      `bfins ${this.dataRegister()},${field}`,
    ]);
  }

  private compareAndSwap(): string {
    const { random } = this;
    const [size, compared, place] = [this.size(), this.dataRegister(), `(${this.offset(4)},a5)`];
    const match = random.oneIn(2) ? `move.${size} ${place},${compared}; ` : "";
    return `${match}cas.${size} ${compared},${this.dataRegister()},${place}`;
  }

  private coldFireAddition(): string {
    const { random } = this;
    const [size, d] = [random.pick(list("b w")), this.dataRegister()];
    if (this.target.coldFireIsa === "A+") return `${random.pick(list("bitrev byterev ff1"))} ${d}`;
    return random.weighted(
      [2, () => `${random.pick(list("mvs mvz"))}.${size} ${this.source(size, true)},${d}`],
      [1, () => `mov3q #${random.pick([-1, 1, 4, 7])},${this.destination()}`],
      [1, () => `add.l ${this.dataRegister()},${d}; sats ${d}`],
      [1, () => `cmp.${size} ${this.source(size, true)},${d}`],
    );
  }
}
