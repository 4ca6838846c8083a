import type { Executive } from "./executive.ts";
import { alignDown, alignUp } from "./guest-memory.ts";
import type { Context } from "./port.ts";
import { type Eventually, type Routine, settle } from "./routine.ts";
import type { Thread } from "./thread.ts";
import { initializeTls, type TlsImage, tlsAreaSize } from "./thread-local-storage.ts";

/** A stack grows down from `top`. Below `bottom` lies a guard in which any store is an overflow. */
export interface Stack {
  readonly bottom: number;
  readonly top: number;
}

/** Memory for a thread, and how to give it back. */
export interface StorageArea {
  readonly address: number;
  readonly size: number;
  free(): Eventually<unknown>;
}

/** From the bottom of its area: the guard, the stack, the thread-local data and the control block. */
export interface ThreadStorage extends Stack {
  readonly area: StorageArea;
  /** What C code sees as the thread's `rtems_tcb`. */
  readonly controlBlock: number;
}

/** Larger than most frames, so that few can step over it. One that does is caught at its next directive or interrupt. */
export const GUARD_BYTES = 256;
const CONTROL_BLOCK_BYTES = 64;
const ALIGNMENT = 16;

/** What a thread needs besides its stack. */
export function storageOverhead(tls: TlsImage, pointerBytes: number): number {
  return GUARD_BYTES + CONTROL_BLOCK_BYTES + tlsAreaSize(tls, pointerBytes) + 3 * ALIGNMENT;
}

export function stackIn(address: number, end: number): Stack {
  return { bottom: alignUp(address, ALIGNMENT) + GUARD_BYTES, top: alignDown(end, ALIGNMENT) };
}

/** Gives threads their memory. */
export class Stacks {
  constructor(private readonly executive: Executive) {}

  /** From the CPU table's hooks, or else from the workspace. Nothing if there is no room. */
  *allocate(stackSize: number): Routine<StorageArea | undefined> {
    const { configuration, workspace, memory } = this.executive;
    const { stackAllocateHook, stackFreeHook } = configuration.cpuTable;
    const size = stackSize + storageOverhead(configuration.threadLocalStorage, memory.model.pointerBytes);
    const address = stackAllocateHook ? yield* settle(stackAllocateHook(size)) : workspace.allocate(size);
    if (!address) return undefined;
    return {
      address,
      size,
      free: () => (stackAllocateHook ? stackFreeHook?.(address) : workspace.free(address)),
    };
  }

  assign(thread: Thread, area: StorageArea): void {
    const { configuration, memory, checks } = this.executive;
    memory.findWritable(area.address, area.size);
    const controlBlock = alignDown(area.address + area.size, ALIGNMENT) - CONTROL_BLOCK_BYTES;
    const tlsArea = controlBlock - tlsAreaSize(configuration.threadLocalStorage, memory.model.pointerBytes);
    memory.writeBytes(controlBlock, new Uint8Array(CONTROL_BLOCK_BYTES));
    thread.storage = { ...stackIn(area.address, tlsArea), area, controlBlock };
    checks.guard(thread.storage, true);
  }

  *release({ storage }: Thread): Routine {
    if (storage === undefined) return;
    this.executive.checks.guard(storage, false);
    yield* settle(storage.area.free());
  }

  /** The context in which a thread begins, with fresh thread-local data. */
  initialContext({ storage, options }: Thread): Context {
    const { configuration, memory, support, port } = this.executive;
    const stackTop = (storage as ThreadStorage).top;
    const layout = support.port.threadLocalStorage;
    const threadPointer = initializeTls(memory, layout, configuration.threadLocalStorage, stackTop);
    const { interruptLevel, isFloatingPoint } = options;
    return port.contexts.initialize({ stackTop, interruptLevel, isFloatingPoint, threadPointer });
  }
}
