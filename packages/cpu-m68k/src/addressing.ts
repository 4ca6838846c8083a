/** The addressing modes and their extension words (Programmer's Reference Manual, chapter 2). */

/** In the order of the mode field and then, for mode 7, of the register field. */
const ALL = [
  "Dn",
  "An",
  "(An)",
  "(An)+",
  "-(An)",
  "(d,An)",
  "(d,An,Xn)",
  "(xxx).w",
  "(xxx).l",
  "(d,PC)",
  "(d,PC,Xn)",
  "#",
] as const;

export type Mode = (typeof ALL)[number];
export type ModeSet = readonly Mode[];

export const except = (modes: ModeSet, ...excluded: Mode[]): ModeSet =>
  modes.filter((mode) => !excluded.includes(mode));

const alterable = except(ALL, "(d,PC)", "(d,PC,Xn)", "#");
const control = except(ALL, "Dn", "An", "(An)+", "-(An)", "#");

/** The manual's categories. */
export const Modes = {
  all: ALL as ModeSet,
  data: except(ALL, "An"),
  memory: except(ALL, "Dn", "An"),
  control,
  alterable,
  dataAlterable: except(alterable, "An"),
  memoryAlterable: except(alterable, "Dn", "An"),
  controlAlterable: except(control, "(d,PC)", "(d,PC,Xn)"),
} as const;

/** The mode of a six-bit effective address field, or nothing if it is reserved. */
export const modeOf = (field: number): Mode | undefined => ALL[field < 0o70 ? field >> 3 : 7 + (field & 7)];

export interface Index {
  /** 0 to 15. */
  readonly register: number;
  readonly isLong: boolean;
  /** The power of two that multiplies it. */
  readonly scale: number;
}

/** What the extension words of the two indexed modes say. */
export interface Indexing {
  readonly isFullFormat: boolean;
  readonly hasBase: boolean;
  readonly index?: Index;
  /** For the memory indirect modes. */
  readonly indirection?: { readonly indexesAfter: boolean; readonly outer: number };
}

export interface Operand {
  readonly mode: Mode;
  /** The register that it is, or is based on, from 0 to 15. */
  readonly register: number;
  /** The displacement, the absolute address, or an immediate of up to 32 bits. */
  readonly value: number;
  /** Its extension words, and how far into the instruction they start. */
  readonly words: readonly number[];
  readonly offset: number;
  readonly indexing?: Indexing;
}

export const isMemory = ({ mode }: Operand): boolean => mode !== "Dn" && mode !== "An" && mode !== "#";

/** An operand that an opcode implies, in one of the modes that have no extension word. */
export const implied = (mode: Mode, register: number): Operand => ({
  mode,
  register: mode === "Dn" ? register : 8 + register,
  value: 0,
  words: [],
  offset: 0,
});

/** The words of one instruction, read in order. */
export class InstructionStream {
  readonly words: number[] = [];

  /** `wordAt` is given a distance in bytes from the instruction's address. */
  constructor(private readonly wordAt: (offset: number) => number) {}

  word(): number {
    const word = this.wordAt(2 * this.words.length);
    this.words.push(word);
    return word;
  }

  /** A signed number of no, one or two words. */
  number(words: number): number {
    if (words === 0) return 0;
    const first = this.word() << 16;
    return words === 1 ? first >> 16 : first | this.word();
  }

  /** Nothing if its extension word has a reserved encoding. `isBrief` cores ignore the scale and the format bit. */
  operand(field: number, bytes: number, isBrief: boolean): Operand | undefined {
    const mode = modeOf(field) as Mode;
    const first = this.words.length;
    const rest = mode.endsWith("Xn)") ? this.indexed(isBrief) : { value: this.extension(mode, bytes) };
    const register = mode === "Dn" ? field : 8 + (field & 7);
    return rest && { mode, register, words: this.words.slice(first), offset: 2 * first, ...rest };
  }

  private extension(mode: Mode, bytes: number): number {
    if (mode === "(xxx).l") return this.number(2);
    if (mode === "(xxx).w" || mode === "(d,An)" || mode === "(d,PC)") return this.number(1);
    if (mode !== "#") return 0;
    if (bytes === 1) return (this.word() << 24) >> 24;
    const value = this.number(Math.min(bytes, 4) / 2);
    for (let read = 4; read < bytes; read += 2) this.word();
    return value;
  }

  private indexed(isBrief: boolean): Pick<Operand, "value" | "indexing"> | undefined {
    const word = this.word();
    const index = {
      register: word >> 12,
      isLong: (word & 0x800) !== 0,
      scale: isBrief ? 0 : (word >> 9) & 3,
    };
    if (isBrief || (word & 0x100) === 0)
      return { value: (word << 24) >> 24, indexing: { isFullFormat: false, hasBase: true, index } };
    const hasIndex = (word & 0x40) === 0;
    const baseSize = (word >> 4) & 3;
    const outerSize = word & 3;
    const indexesAfter = (word & 4) !== 0;
    if (baseSize === 0 || (word & 8) !== 0 || (indexesAfter && (!hasIndex || outerSize === 0)))
      return undefined;
    const value = this.number(baseSize - 1);
    const indirection = outerSize === 0 ? undefined : { indexesAfter, outer: this.number(outerSize - 1) };
    const hasBase = (word & 0x80) === 0;
    return {
      value,
      indexing: { isFullFormat: true, hasBase, index: hasIndex ? index : undefined, indirection },
    };
  }
}
