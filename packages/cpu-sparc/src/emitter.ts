import {
  Builder,
  type I32,
  type I64,
  i32,
  type JumpHint,
  join,
  type Meaning,
  type Operand,
} from "@rtems/translator";
import type { CacheControl } from "./cache-control.ts";
import { Context, isCallSlot, nextOffset } from "./flow.ts";
import type { Fpu } from "./fpu/fpu.ts";
import type { SparcFeatures } from "./models.ts";
import { floatPair, integerRegister, Psr, state } from "./state.ts";
import { Trap } from "./trap-types.ts";

/** The parts of the processor that instructions reach through host calls. */
export interface Host {
  readonly features: SparcFeatures;
  readonly fpu: Fpu;
  readonly cacheControl: CacheControl;
  readonly cycles: number;
  /** Takes a trap at the current instruction, which must then abort. */
  trap(type: number, detail?: string): void;
  /** Ends the run of instructions, so that a waiting interrupt is taken. */
  noticeInterrupt(): void;
  powerDown(): void;
  /** The current instruction branches to itself. */
  spin(): void;
}

const IMMEDIATE = 1 << 13;

/** The `i` bit and what follows it, as `simm13`; or nothing if it selects `rs2`. */
export const immediateOf = (operand2: number): number | undefined =>
  operand2 & IMMEDIATE ? (operand2 << 19) >> 19 : undefined;

/** The vocabulary in which an instruction's meaning is written. Unless it says otherwise, execution goes on at nPC. */
export class Emitter {
  readonly ir: Builder = new Builder();
  readonly features: SparcFeatures;
  readonly pc: I32 = this.ir.address;
  readonly npc: I32;
  private hint: JumpHint | undefined;

  constructor(
    readonly host: Host,
    private readonly context: number,
  ) {
    this.features = host.features;
    const offset = nextOffset(context);
    this.npc = offset === undefined ? this.ir.get(state.npc) : this.pc.add(offset);
    if (isCallSlot(context)) this.hint = { kind: "call", returnsTo: this.pc.add(4) };
    else if (context === Context.computedReturn) this.hint = { kind: "return" };
  }

  build(describe: () => void): Meaning {
    return this.ir.build(() => {
      describe();
      this.proceed();
    });
  }

  register(number: number): I32 {
    return number === 0 ? i32(0) : this.ir.get(integerRegister(number));
  }

  setRegister(number: number, value: Operand<"i32">): void {
    if (number !== 0) this.ir.set(integerRegister(number), value);
  }

  /** `r[rs2]` or `simm13`, as the `i` bit says. */
  operand(operand2: number): I32 {
    const immediate = immediateOf(operand2);
    return immediate === undefined ? this.register(operand2 & 31) : i32(immediate);
  }

  single(number: number): I32 {
    const pair = this.double(number);
    return number & 1 ? pair.low() : pair.high();
  }

  setSingle(number: number, value: I32): void {
    const other = this.single(number ^ 1);
    this.setDouble(number, number & 1 ? join(other, value) : join(value, other));
  }

  /** Like the hardware, this ignores the low bit of the number. */
  double(number: number): I64 {
    return this.ir.get(floatPair(number));
  }

  setDouble(number: number, value: I64): void {
    this.ir.set(floatPair(number), value);
  }

  /** Nonzero if any of these PSR bits is set. */
  psrHas(bits: number): I32 {
    return this.ir.get(state.psr).and(bits);
  }

  /** If the condition is not zero, `body` is the rest of the instruction. */
  when(condition: I32, body: () => void): void {
    this.ir.when(condition, () => {
      body();
      this.proceed();
    });
  }

  trap(type: number, detail?: string): void {
    this.ir.abort(() => this.host.trap(type, detail));
  }

  trapIf(condition: I32, type: number): void {
    this.ir.when(condition, () => this.trap(type));
  }

  requireSupervisor(): void {
    this.trapIf(this.psrHas(Psr.supervisor).equals(0), Trap.privileged_instruction);
  }

  /** A delayed transfer to `PC + displacement`. */
  branch(displacement: number, isCall = false): void {
    const offset = nextOffset(this.context);
    if (offset === undefined) this.jump(this.pc.add(displacement), Context.computedJump);
    else this.ir.jump(this.npc, (displacement - offset - 4) | (isCall ? Context.callFlag : 0));
  }

  /** A delayed transfer to a computed address; `context` is one of the computed ones. */
  jump(target: I32, context: number, hint?: JumpHint): void {
    this.ir.set(state.npc, target);
    this.ir.jump(this.npc, context, hint);
  }

  /** Goes straight to an address, with no delay slot. */
  continueAt(target: I32, hint?: JumpHint): void {
    this.ir.jump(target, Context.sequential, hint);
  }

  /** A `call` whose delay slot gives up the window is a jump: its callee returns to someone else. */
  makeTailCall(): void {
    if (this.hint?.kind === "call") this.hint = undefined;
  }

  private proceed(): void {
    this.continueAt(this.npc, this.hint);
  }
}
