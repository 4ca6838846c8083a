import type { CallingConvention, Eventually, Word } from "@rtems/score";
import { type FieldType, type GuestMemory, toU32, type ValueOf } from "@rtems/score/internal";
import type { Classic } from "../classic.ts";
import type { Out } from "../managers/manager.ts";
import type { Callbacks, GuestFunction } from "./callbacks.ts";

/** The arguments of the call that the guest is making, by their position. Read them before waiting for anything. */
export class Call {
  constructor(
    private readonly convention: CallingConvention,
    readonly memory: GuestMemory,
    readonly callbacks: Callbacks,
  ) {}

  u32(index: number): number {
    return toU32(this.convention.argument(index));
  }

  /** An address or a size. */
  pointer(index: number): number {
    return Number(this.convention.argument(index));
  }

  /** A value that is only handed back to the guest. */
  opaque(index: number): Word {
    return this.convention.argument(index);
  }

  function(index: number): GuestFunction | undefined {
    return this.callbacks.functionAt(this.pointer(index));
  }

  /** What a pointer argument points to; nothing for NULL. */
  in<Type extends FieldType>(index: number, type: Type): ValueOf<Type> | undefined {
    const address = this.pointer(index);
    return address === 0 ? undefined : this.memory.read(address, type);
  }

  out<Type extends FieldType>(index: number, type: Type): Out<ValueOf<Type>>;
  out<Type extends FieldType, Value>(
    index: number,
    type: Type,
    encode: (value: Value) => ValueOf<Type>,
  ): Out<Value>;
  out(index: number, type: FieldType, encode: (value: never) => unknown = (value) => value): Out<never> {
    const address = this.pointer(index);
    return address === 0 ? undefined : (value) => this.memory.write(address, type, encode(value) as never);
  }
}

/** A C function that may affect threads, and so may wait or dispatch. */
export type Directive = (api: Classic, call: Call) => Eventually<Word | undefined>;

/** A C function that does neither. */
export type Service = (api: Classic, call: Call) => Word | undefined;
