import type { Type } from "./operators.ts";

/** A cell of processor state. */
export interface Register<T extends Type = Type> {
  readonly name: string;
  readonly type: T;
  /** Bytes from the start of the state, or of the bank. */
  readonly offset: number;
  /** For a banked register, the register that holds its bank's offset in the state. */
  readonly bank: Register<"i32"> | undefined;
  /** Most values written to it are never read; see `RegisterLayout.transient`. */
  readonly isTransient?: boolean;
}

/** Assigns a processor's registers their places. */
export class RegisterLayout {
  private used = 0;

  get byteLength(): number {
    return this.used;
  }

  register<T extends Type>(name: string, type: T): Register<T> {
    return this.plain(name, type, false);
  }

  /**
   * A register that most instructions write and few read, such as a condition code. Compiled code
   * stores it only as it leaves a region, so a value that nothing reads is never even computed.
   */
  transient<T extends Type>(name: string, type: T): Register<T> {
    return this.plain(name, type, true);
  }

  /** Sets aside room for banks and returns its offset. */
  reserve(bytes: number): number {
    const offset = bytes > 4 ? (this.used + 7) & ~7 : this.used;
    this.used = offset + bytes;
    return offset;
  }

  /**
   * A register that moves with `bank`, as a window's registers do: switching costs no copying. Two
   * banked registers must never name the same cell at the same time.
   */
  banked<T extends Type>(name: string, type: T, bank: Register<"i32">, offset: number): Register<T> {
    return { name, type, offset, bank, isTransient: false };
  }

  private plain<T extends Type>(name: string, type: T, isTransient: boolean): Register<T> {
    return { name, type, offset: this.reserve(type === "i32" ? 4 : 8), bank: undefined, isTransient };
  }
}

type RawOf<T extends Type> = T extends "i32" ? number : bigint;

/** A processor's state, in the memory that compiled code shares. Values are signed. */
export class RegisterFile {
  /** The whole file, for code that moves banks or cannot afford a call. */
  readonly words: Int32Array;
  private readonly longs: BigInt64Array;

  constructor(
    buffer: ArrayBuffer,
    readonly start: number,
    byteLength: number,
  ) {
    const longs = Math.ceil(byteLength / 8);
    this.words = new Int32Array(buffer, start, 2 * longs);
    this.longs = new BigInt64Array(buffer, start, longs);
  }

  get<T extends Type>(register: Register<T>): RawOf<T> {
    const offset = this.locate(register);
    return (register.type === "i32" ? this.words[offset >> 2] : this.longs[offset >> 3]) as RawOf<T>;
  }

  set<T extends Type>(register: Register<T>, value: RawOf<T>): void {
    const offset = this.locate(register);
    if (register.type === "i32") this.words[offset >> 2] = value as number;
    else this.longs[offset >> 3] = value as bigint;
  }

  private locate({ bank, offset }: Register): number {
    return bank === undefined ? offset : offset + (this.words[bank.offset >> 2] as number);
  }
}
