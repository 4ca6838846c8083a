/** RTEMS's m68k BSPs pass the monitor no status, so the monitor finds out for itself why RTEMS has ended. */

import type { M68kProcessor } from "@rtems/cpu-m68k/internal";
import type { Ending, FirmwareContext } from "@rtems/machine";
import { isRtems } from "./signatures.ts";

/** Far more than the frames between `_Terminate` and the monitor. */
const SEARCHED_WORDS = 256;
const HIGHEST_SOURCE = 31;

/**
 * For a program without symbols. The BSP's fatal extension has been called with the source, `false`
 * and the code, and further up the stack is a pointer to the source and code that it was called for.
 */
function fatalErrorOnStack(stack: number, read: (address: number) => number | undefined): Ending["fatal"] {
  const places = Array.from({ length: SEARCHED_WORDS }, (_, index) => stack + 2 * index);
  for (const place of places) {
    const [source, zero, code] = [read(place), read(place + 4), read(place + 8)];
    if (source === undefined || source > HIGHEST_SOURCE || zero !== 0 || code === undefined) continue;
    const pointsToThem = (pointer: number): boolean => {
      const target = read(pointer) ?? 0;
      return (
        pointer > place &&
        target > pointer &&
        places.includes(target) &&
        read(target) === source &&
        read(target + 4) === code
      );
    };
    if ((source !== 0 || code !== 0) && places.some(pointsToThem)) return { source, code };
  }
  return undefined;
}

/** Returns what gives the ending, when the program has called the monitor to leave. */
export function watchRtems({ hardware, image }: FirmwareContext, cpu: M68kProcessor): () => Ending {
  const read = (address: number): number | undefined => {
    const value = hardware.arena.find(address, 4)?.read(address, 4);
    return value === undefined ? undefined : Number(value) >>> 0;
  };
  const stack = (): number => Number(cpu.readRegister("sp"));
  const terminate = image.symbols.addressOf("_Terminate");
  if (terminate === undefined) {
    return () => {
      const fatal = isRtems(image) ? fatalErrorOnStack(stack(), read) : undefined;
      return fatal === undefined ? {} : { fatal };
    };
  }

  // It is not recorded with the machine yet, because a fatal extension may still crash or carry on.
  let ending: Ending = {};
  cpu.observe(terminate, () => {
    const [source, code] = [read(stack() + 4), read(stack() + 8)];
    if (source !== undefined && code !== undefined) ending = { fatal: { source, code } };
  });
  // A BSP that is built not to reset the board idles for ever instead.
  const idle = image.symbols.addressOf("_CPU_Thread_Idle_body");
  if (idle !== undefined) {
    cpu.observe(idle, () => {
      if (ending.fatal && image.symbols.locate((read(stack()) ?? 0) - 2)?.name === "_Terminate")
        hardware.exit(ending);
    });
  }
  return () => ending;
}
