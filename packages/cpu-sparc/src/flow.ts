/**
 * SPARC has two program counters. The translator's address is PC, and its context encodes nPC, so a
 * delay slot is an ordinary instruction that is decoded knowing where it leads.
 *
 * A context is `nPC - (PC + 4)`, with bit 0 set in the delay slot of a `call`; or, with bit 1 set, it
 * says that nPC was computed and is in the `npc` register.
 */

export const Context = {
  sequential: 0,
  callFlag: 1,
  computedJump: 2,
  computedCall: 6,
  computedReturn: 10,
} as const;

/** `nPC - PC`, if the context fixes it. */
export function nextOffset(context: number): number | undefined {
  return context & Context.computedJump ? undefined : ((context & ~Context.callFlag) + 4) | 0;
}

/** The context that stands for this nPC. */
export const contextFor = (pc: number, npc: number): number => (npc - pc - 4) | 0;

export function isCallSlot(context: number): boolean {
  return context === Context.computedCall || (context & Context.callFlag) !== 0;
}
