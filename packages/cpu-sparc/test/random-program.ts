/** Seeded programs that use all of the processor and still come to an end. */

import { Random, RandomSparcCode } from "@rtems/testing";
import type { SparcModel } from "../src/index.ts";
import { aexc, NX, tem } from "./floats.ts";
import { type RigOptions, tt } from "./rig.ts";
import { windowHandlers } from "./window-handlers.ts";

/** Enough for the main loop to be compiled part of the way through in the `auto` tier. */
const TURNS = 300;
const FUNCTIONS = 3;

/** Software traps. By the first, a program in any mode flips the PSR bits that are set in %g7. */
const FLIP_PSR = 1;
const IGNORED = 2;

const HANDLERS = `
  ! Folds the trap and its place into a word of memory, so that none can move unnoticed.
  note:    set record, %l3; ld [%l3], %l4; sll %l4, 5, %l5; sub %l5, %l4, %l4; rd %tbr, %l5
           add %l4, %l5, %l4; xor %l4, %l1, %l4; add %l4, %l2, %l4; rd %psr, %l0; add %l4, %l0, %l4
           jmp %l7 + 8; st %l4, [%l3]
  skip:    jmp %l2; rett %l2 + 4
  retry:   jmp %l1; rett %l2
  unfetch: jmp %i7 + 8; rett %i7 + 12
  flip:    wr %l0, %g7, %psr; b,a skip
  enable:  set EF, %l4; wr %l0, %l4, %psr; b,a retry
  drain:   st %fsr, [%l3 + 4]; ld [%l3 + 4], %l4; srl %l4, 13, %l4; btst 1, %l4; be,a skip; wr %l0, %psr
           std %fq, [%l3 + 8]; b retry; wr %l0, %psr
           .align 16
  record:  .skip 16`;

function trapEntries(): Record<number, string> {
  const endings: Record<number, string> = {
    [tt.instructionAccess]: "unfetch",
    [tt.fpDisabled]: "enable",
    [tt.fpException]: "drain",
    [tt.windowOverflow]: "spill",
    [tt.windowUnderflow]: "fill",
    [0x80 + FLIP_PSR]: "flip",
    [0x80 + IGNORED]: "skip",
  };
  for (const type of Object.values(tt)) endings[type] ??= "skip";
  for (let level = 1; level <= 15; level++) endings[0x10 + level] = "retry";
  const entry = (ending: string): string =>
    `sethi %hi(note), %l7; jmpl %l7 + %lo(note), %l7; nop; b,a ${ending}`;
  return Object.fromEntries(Object.entries(endings).map(([type, ending]) => [type, entry(ending)]));
}

/** %l7 counts the main loop and %l6 an inner one. %g4 gathers results that would otherwise be overwritten. */
class Writer {
  private readonly code: RandomSparcCode;
  private readonly patchable: string[] = [];

  constructor(private readonly random: Random) {
    this.code = new RandomSparcCode(random);
  }

  program(windows: number): string {
    const functions = Array.from({ length: FUNCTIONS }, (_, index) => this.function(index));
    return `
      set data, %g5; set RAM_END - 96, %sp; wr 2, %wim; mov ${TURNS}, %l7; ${this.loadFsr()}
      main: ${this.block(14, 0, true)}
      deccc %l7; bne main; add %g4, %l7, %g4; b,a end
      ${functions.join("\n")}
      leaf: ${this.code.simple()}; retl; ${this.code.simple()}
      recurse: save %sp, -96, %sp; subcc %i0, 1, %o0; bneg 1f; add %i0, %g4, %l0; call recurse; nop
      1: add %g4, %l0, %g4; ret; restore
      ${HANDLERS}
      ${windowHandlers(windows)}
      .align 16
      data: ${this.code.data()}`;
  }

  private function(index: number): string {
    const { code, random } = this;
    const exit = random.oneIn(3) ? "call leaf; restore" : `ret; ${code.threeOperands("restore")}`;
    return `function${index}: save %sp, -96, %sp\n${this.block(4, index + 1, true)}\n${exit}`;
  }

  /** It calls only functions from `firstCallee` on, and has no loop within a loop. */
  private block(length: number, firstCallee: number, mayLoop: boolean): string {
    return Array.from({ length }, () => this.piece(firstCallee, mayLoop)).join("\n");
  }

  private piece(firstCallee: number, mayLoop: boolean): string {
    const { code, random } = this;
    const inner = (): string => this.block(1 + random.below(2), firstCallee, mayLoop);
    return random.weighted(
      [8, () => `${code.simple()}; ${code.simple()}; ${code.simple()}; ${this.gather(code.register())}`],
      [4, () => `${code.threeOperands("subcc")}; ${code.branch("b", this.slot(), inner())}`],
      [2, () => code.branch(random.pick(["b", "fb"]), this.slot(), inner())],
      [1, () => this.couple()],
      [mayLoop ? 2 : 0, () => this.loop()],
      [4, () => this.call(firstCallee)],
      [6, () => this.floatingPoint()],
      [2, () => this.computedAccess()],
      [3, () => this.risky()],
      [2, () => this.changeMode()],
      [2, () => this.selfModifying()],
    );
  }

  private gather(register: string): string {
    return `add %g4, ${register}, %g4; srl %g4, 7, %g6; xor %g4, %g6, %g4`;
  }

  private slot(): string {
    const { code, random } = this;
    return random.weighted([4, () => code.simple()], [1, () => code.fpop()], [1, () => this.risky()]);
  }

  /** One instruction that may trap. */
  private risky(): string {
    const { code, random } = this;
    return random.weighted(
      [2, () => code.multiply()],
      [2, () => code.divide(code.operand())],
      [1, () => code.threeOperands(random.pick(["taddcctv", "tsubcctv"]))],
      [2, () => `t${code.condition()} ${IGNORED}`],
      [1, () => code.access(() => `[%g5 + ${random.below(32)}]`)],
      [1, () => code.access(() => `[%g5] ${random.pick([2, 0x0a, 0x0b, 0x11])}`, "a")],
      [1, () => `casa [%g5] ${random.pick([0x0a, 0x0b])}, ${code.register()}, ${code.register()}`],
      [2, () => `rd ${random.pick(["%psr", "%wim", "%tbr", "%asr17", "%asr23"])}, ${code.register()}`],
      [1, () => `ld [TRAP], ${code.register()}`],
      [
        1,
        () => random.pick(["unimp 0", "cpop1", "rett 0", "std %fq, [%g5]", "faddq %f0, %f4, %f8", "jmp 2"]),
      ],
    );
  }

  /** The same access goes to RAM most of the time, and otherwise to ROM, to nothing or out of line. */
  private computedAccess(): string {
    const { code, random } = this;
    const elsewhere = random.pick(["0", "UNMAPPED", "RAM_END - 64", "data + 1", "REFUSED & -64"]);
    const label = code.label();
    const mask = elsewhere.startsWith("REFUSED") ? "mov 48, %g6" : "and %g4, 0x78, %g6";
    return `${mask}; btst 0x700, %g4; bne ${label}; mov %g5, %g7; set ${elsewhere}, %g7
      ${label}: ${code.access(() => "[%g7 + %g6]")}`;
  }

  private couple(): string {
    const { code, random } = this;
    const [first, second] = [code.label(), code.label()];
    const branch = (label: string): string => `b${code.condition()}${random.pick(["", ",a"])} ${label}`;
    return `${branch(first)}; ${branch(second)}; ${code.simple()}; ${code.simple()}
      ${first}: ${code.simple()}; ${code.simple()}; ${second}: ${code.simple()}`;
  }

  private loop(): string {
    const { code, random } = this;
    const label = code.label();
    return `and %g4, 3, %l6; ${label}: ${this.block(2, FUNCTIONS, false)}
      deccc %l6; bpos${random.pick(["", ",a"])} ${label}; ${this.slot()}`;
  }

  private call(firstCallee: number): string {
    const { code, random } = this;
    const callee = (): string =>
      firstCallee < FUNCTIONS ? `function${firstCallee + random.below(FUNCTIONS - firstCallee)}` : "leaf";
    const choice = (other: string): string =>
      `set ${callee()}, %g6; btst 0x30, %g4; bne 1f; nop; set ${other}, %g6; 1: call %g6; ${code.simple()}`;
    return random.weighted(
      [4, () => `call ${callee()}; ${this.slot()}`],
      [2, () => `call leaf; ${this.slot()}`],
      [2, () => `call recurse; and %g4, ${random.pick([3, 15])}, %o0`],
      [2, () => choice(random.pick([callee(), "leaf", "UNMAPPED"]))],
    );
  }

  private floatingPoint(): string {
    const { code, random } = this;
    const result = random.pick([`st ${code.float("s")}`, `std ${code.float("d")}`, "st %fsr"]);
    return `${code.loadFloat("s", "%g4")}; ${code.loadFloat("d", "%g4")}; ${code.fpop()}; ${code.fpop()}
      ${result}, [%g5 + 32]; ld [%g5 + 32], %g7; ${this.gather("%g7")}`;
  }

  private loadFsr(): string {
    const { random } = this;
    const rounding = random.oneIn(4) ? random.below(4) << 30 : 0;
    const fsr = rounding | (random.oneIn(3) ? tem(random.below(32)) : 0) | (random.oneIn(2) ? aexc(NX) : 0);
    return `set ${fsr}, %g6; st %g6, [%g5 + 40]; ld [%g5 + 40], %fsr`;
  }

  private changeMode(): string {
    const { random } = this;
    return random.weighted(
      [2, () => this.loadFsr()],
      [3, () => `set ${random.pick(["PS", "EF", "0xf00f00"])}, %g7; and %g7, %g4, %g7; ta ${FLIP_PSR}`],
      [1, () => `rd %psr, %g6; wr %g6, ${random.below(16) << 8}, %psr`],
    );
  }

  /** An instruction to be patched, and on some turns a store to the immediate of one such. */
  private selfModifying(): string {
    const { code, random, patchable } = this;
    const [own, after] = [code.label(), code.label()];
    patchable.push(own);
    return `btst 0x7f, %g4; bne ${after}; nop; set ${random.pick(patchable)}, %g6; srl %g4, 8, %g7
      stb %g7, [%g6 + 3]; ${after}: ${own}: add %g4, 1, %g4`;
  }
}

export function randomProgram(seed: number): { source: string; options: RigOptions } {
  const random = new Random(seed);
  const model = (["erc32", "leon2", "leon3"] as const satisfies SparcModel[])[seed % 3];
  const features = { registerWindows: random.pick([3, 7, 8, 8, 32]), hasQuadFpu: random.oneIn(4) };
  const source = new Writer(random).program(features.registerWindows);
  return { source, options: { model, features, entries: trapEntries() } };
}
