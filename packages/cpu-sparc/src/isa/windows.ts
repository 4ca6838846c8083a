/** Register windows (V8 manual, 4.1 and B.20). */

import { type I32, select } from "@rtems/translator";
import type { Emitter } from "../emitter.ts";
import { state, WINDOW_SHIFT } from "../state.ts";

/** The offset of the window `steps` after the one at `offset`, round the ring. */
function turn({ features }: Emitter, offset: I32, steps: 1 | -1): I32 {
  const ring = features.registerWindows << WINDOW_SHIFT;
  const moved = offset.add(steps << WINDOW_SHIFT);
  if ((ring & (ring - 1)) === 0) return moved.and(ring - 1);
  return select(moved.below(ring), moved, steps > 0 ? 0 : ring - (1 << WINDOW_SHIFT));
}

const isInvalid = ({ ir }: Emitter, offset: I32): I32 =>
  ir.get(state.wim).bits(offset.shiftRight(WINDOW_SHIFT));

/** Whether WIM marks window CWP - 1, or window CWP + 1. */
export const wouldOverflow = (cpu: Emitter): I32 => isInvalid(cpu, cpu.ir.get(state.nextWindow));
export const wouldUnderflow = (cpu: Emitter): I32 => isInvalid(cpu, turn(cpu, cpu.ir.get(state.window), 1));

export function decrementWindow(cpu: Emitter): void {
  selectWindowAt(cpu, cpu.ir.get(state.nextWindow));
}

export function incrementWindow(cpu: Emitter): void {
  const window = cpu.ir.get(state.window);
  cpu.ir.set(state.window, turn(cpu, window, 1));
  cpu.ir.set(state.nextWindow, window);
}

export const currentWindow = ({ ir }: Emitter): I32 => ir.get(state.window).shiftRight(WINDOW_SHIFT);

export function selectWindow(cpu: Emitter, cwp: I32): void {
  selectWindowAt(cpu, cwp.shiftLeft(WINDOW_SHIFT));
}

function selectWindowAt(cpu: Emitter, offset: I32): void {
  cpu.ir.set(state.window, offset);
  cpu.ir.set(state.nextWindow, turn(cpu, offset, -1));
}

/** The bits of WIM that exist. */
export const wimMask = (windows: number): number => -1 >>> (32 - windows);
