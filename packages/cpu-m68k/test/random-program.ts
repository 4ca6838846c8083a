/** Seeded programs that use all of the processor and still come to an end. */

import { M68kArea, Random, RandomM68kCode } from "@rtems/testing";
import { type M68kFeatures, type M68kModel, m68kModels } from "../src/index.ts";
import { type RigOptions, Vector } from "./rig.ts";

/** Enough for the main loop to be compiled part of the way through in the `auto` tier. */
const TURNS = 300;
const FUNCTIONS = 3;
/** By this trap, a program in any mode flips the bits of the status register that are set in d6. */
const FLIP_SR = 1;
/** By this one the main loop, which has nothing on a stack, puts each stack pointer back. */
const RESTACK = 2;
/** The faults, the traps on a condition, and what a 68040 or 68060 leaves to software even if it is masked. */
const RISKS = [2, 3, 4, 5, 6, 7, 8, 10, 11, 51, 52, 53, 54, 55, 60, 61];

const list = (names: string): readonly string[] => names.split(" ");

/** d7 counts the main loop. a4 gathers results that would otherwise be overwritten. */
class Writer {
  private readonly code: RandomM68kCode;
  private readonly patchable: string[] = [];

  constructor(
    private readonly random: Random,
    private readonly features: M68kFeatures,
  ) {
    this.code = new RandomM68kCode(random, features);
  }

  /** `recover` leaves any frame behind, and goes on from where `guarded` has said. */
  program(): string {
    const functions = Array.from(
      { length: FUNCTIONS },
      (_, index) => `function${index}: ${this.block(4, index + 1)}; rts`,
    );
    const { core, hasSeparateStacks } = this.features;
    const stackedSr = `(${core === "coldfire" ? 6 : 4},sp)`;
    return `
      lea data,a5; move.l #${TURNS},d7
      main: ${this.block(14, 0)}
      trap #${RESTACK}
      restack: move.w #0x2700,sr; lea STACK,sp
      ${core === "coldfire" ? "" : "lea USER_STACK,a3; move.l a3,usp"}
      ${hasSeparateStacks ? "lea MASTER_STACK,a3; movec a3,msp" : ""}
      ${this.changeMode()}; adda.l d7,a4; subq.l #1,d7; bne main; bra end
      ${functions.join("\n")}
      leaf: ${this.code.instruction()}; rts
      flip: move.l d0,-(sp); move.w ${stackedSr},d0; eor.l d6,d0; move.w d0,${stackedSr}; move.l (sp)+,d0
      back: rte
      recover: adda.l (2,sp),a4; move.w #0x2700,sr; lea guard,a6; move.l (4,a6),sp; move.l (a6),a6; jmp (a6)
      .align 16; guard: .skip 16
      ${this.code.data()}`;
  }

  /** It calls only functions from `firstCallee` on. */
  private block(length: number, firstCallee: number): string {
    return Array.from({ length }, () => this.piece(firstCallee)).join("\n");
  }

  private piece(firstCallee: number): string {
    const { code, random } = this;
    const inner = (): string => this.block(1 + random.below(2), firstCallee);
    const gather = `adda.l ${code.dataRegister()},a4`;
    return random.weighted(
      [10, () => `${code.instruction()}; ${code.instruction()}; ${gather}`],
      [2, () => `${code.instruction()}; s${code.condition()} d6; adda.l d6,a4`],
      [5, () => `${code.instruction()}; ${code.branch(inner())}`],
      [2, () => this.loop()],
      [4, () => this.call(firstCallee)],
      [this.features.hasFpu ? 6 : 0, () => this.floatingPoint()],
      [3, () => this.guarded(this.risky())],
      [2, () => this.selfModifying()],
      [1, () => `${this.mix(0x1f)}; move.l d6,${code.dataRegister()}`],
    );
  }

  /** Puts some bits in d6 that differ from turn to turn. */
  private mix(mask: number): string {
    return `move.l a4,d6; lsr.l #5,d6; add.l d7,d6; andi.l #${mask},d6`;
  }

  private loop(): string {
    const label = this.code.label();
    return `${this.mix(3)}; move.l d6,-(sp); ${label}: ${this.block(1, FUNCTIONS)}
      subq.l #1,(sp); bpl ${label}; addq.l #4,sp`;
  }

  private call(firstCallee: number): string {
    const { random } = this;
    const callee = (): string =>
      firstCallee < FUNCTIONS ? `function${firstCallee + random.below(FUNCTIONS - firstCallee)}` : "leaf";
    return random.oneIn(2)
      ? `bsr ${callee()}`
      : `lea ${callee()},a3; ${this.mix(3)}; bne 1f; lea leaf,a3; 1: jsr (a3)`;
  }

  private guarded(text: string): string {
    const label = this.code.label();
    return `lea guard,a6; move.l #${label},(a6); move.l sp,(4,a6); ${text}; ${label}:`;
  }

  /** Most of these take an exception only on some turns. */
  private risky(): string {
    const { code, random } = this;
    const d = code.dataRegister();
    const elsewhere = random.pick(list("UNMAPPED ROM REFUSED PORT data+1 RAM_END-2"));
    const access = random.pick([
      `move.l (a3),${d}`,
      `move.w ${d},(a3)+`,
      `add.l ${d},(a3)`,
      "movem.l d0-d1,(a3)",
    ]);
    return random.weighted(
      [4, () => `lea data,a3; ${this.mix(7)}; bne 1f; lea ${elsewhere},a3; 1: ${access}`],
      [2, () => `${this.mix(7)}; ${random.pick([`divu.w d6,${d}`, `divs.l d6,${d}`, "chk.w #5,d6"])}`],
      [1, () => `${code.instruction()}; ${random.pick(["trapv", `trap${code.condition()}`])}`],
      [1, () => `${this.mix(7)}; bne 1f; jmp ${random.pick(list("UNMAPPED end+1"))}; 1:`],
      [
        1,
        () =>
          random.pick([`move.w sr,${d}`, `movec vbr,${d}`, `movep.l ${d},(0,a5)`, "dc.w 0xa000", "illegal"]),
      ],
    );
  }

  /** To any mode and mask, and now and then through one traced instruction. */
  private changeMode(): string {
    return `${this.mix(0x3f)}; lsl.l #8,d6; trap #${FLIP_SR}
      ${this.mix(0x1f)}; bne 1f; move.l #T1,d6; trap #${FLIP_SR}; ${this.code.instruction()}; move.l #T1,d6
      trap #${FLIP_SR}; 1:`;
  }

  private floatingPoint(): string {
    const { code, random } = this;
    const fp = (): string => `fp${random.below(4)}`;
    const source = (): string =>
      random.weighted(
        [3, () => `x ${fp()}`],
        [2, () => `${random.pick(list("b w l s"))} ${code.dataRegister()}`],
        [1, () => `d #0x${random.awkwardFloat(64).toString(16)}`],
        [1, () => `${random.pick(list("s d x"))} (${M68kArea.words + 4 * random.below(32)},a5)`],
      );
    const operation = (): string =>
      `f${random.pick(list("move add sub mul div add sub mul sqrt abs neg cmp intrz sglmul dadd smul"))}.${source()},${fp()}`;
    const after = random.pick([
      `fmove.${random.pick(list("l s"))} ${fp()},d6`,
      `fmove.${random.pick(list("d x"))} ${fp()},(16,a5); move.l (20,a5),d6`,
      "fmove.l fpsr,d6",
      `fb${random.pick(list("eq ne ogt ult ge un"))} 1f; addq.l #1,a4; 1:`,
      `${this.mix(random.pick([0, 0, 0xf0]))}; fmove.l d6,fpcr`,
    ]);
    return this.guarded(`fmove.w d7,${fp()}; ${operation()}; ${operation()}; ${after}; adda.l d6,a4`);
  }

  /** An instruction to be patched, and on some turns a store to the displacement of one such. */
  private selfModifying(): string {
    const { code, random, patchable } = this;
    const own = code.label();
    patchable.push(own);
    return `${this.mix(0x7f)}; bne ${own}; move.b d7,${random.pick(patchable)}+3; ${own}: lea (1,a4),a4`;
  }
}

export function randomProgram(seed: number): { source: string; options: RigOptions } {
  const models = Object.keys(m68kModels) as M68kModel[];
  const model = models[seed % models.length] as M68kModel;
  const source = new Writer(new Random(seed), m68kModels[model]).program();
  const handlers = {
    ...Object.fromEntries(RISKS.map((vector) => [vector, "recover"])),
    [Vector.trace]: "back",
    [Vector.trap + FLIP_SR]: "flip",
    [Vector.trap + RESTACK]: "restack",
  };
  return { source, options: { model, handlers } };
}
