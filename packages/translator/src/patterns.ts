/** The fields that a pattern names: `Fields<"10 rd:5 ...">` is `{ rd: number }`. */
export type Fields<Text extends string> = Readonly<Record<FieldNames<Text>, number>>;

type FieldNames<Text extends string> = Text extends `${infer Head} ${infer Rest}`
  ? FieldNames<Head> | FieldNames<Rest>
  : Text extends `${infer Name}:${string}`
    ? Name
    : never;

interface Field {
  readonly name: string;
  readonly above: number;
  readonly width: number;
  readonly signed: boolean;
}

/**
 * An instruction's bits as its manual draws them, most significant first: `0` and `1` must match,
 * `-` is ignored, `name:5` is a field of five bits and `name:s13` a signed one of thirteen.
 */
export class Pattern<Text extends string = string> {
  readonly mask: number = 0;
  readonly bits: number = 0;
  private readonly fields: Field[] = [];

  constructor(
    text: Text,
    private readonly width: 16 | 32,
  ) {
    let used = 0;
    for (const part of text.split(" ")) {
      const colon = part.indexOf(":");
      if (colon >= 0) {
        const signed = part[colon + 1] === "s";
        const field = {
          name: part.slice(0, colon),
          above: used,
          width: Number(part.slice(colon + (signed ? 2 : 1))),
          signed,
        };
        this.fields.push(field);
        used += field.width;
        continue;
      }
      for (const digit of part) {
        const bit = 1 << (width - ++used);
        if (digit !== "-") this.mask |= bit;
        if (digit === "1") this.bits |= bit;
      }
    }
    if (used !== width) throw new Error(`The pattern "${text}" has ${used} bits, not ${width}`);
  }

  matches(word: number): boolean {
    return (word & this.mask) === this.bits;
  }

  extract(word: number): Fields<Text> {
    const values: Record<string, number> = {};
    for (let index = 0; index < this.fields.length; index++) {
      const { name, above, width, signed } = this.fields[index] as Field;
      const aligned = word << (32 - this.width + above);
      values[name] = signed ? aligned >> (32 - width) : aligned >>> (32 - width);
    }
    return values as Fields<Text>;
  }
}

/** Finds the first entry whose pattern matches a word. */
export class PatternTable<Entry extends { readonly pattern: Pattern }> {
  private readonly candidates = new Map<number, Entry[]>();

  constructor(
    private readonly entries: readonly Entry[],
    /** The bits that tell most entries apart. Only speed depends on them. */
    private readonly opcodeMask: number,
  ) {}

  /** `accepts` can pass over an entry whose bits match. */
  find(word: number, accepts?: (entry: Entry) => boolean): Entry | undefined {
    const opcode = word & this.opcodeMask;
    let candidates = this.candidates.get(opcode);
    if (candidates === undefined) {
      candidates = this.entries.filter(
        ({ pattern }) => ((opcode ^ pattern.bits) & pattern.mask & this.opcodeMask) === 0,
      );
      this.candidates.set(opcode, candidates);
    }
    return candidates.find((entry) => entry.pattern.matches(word) && (accepts?.(entry) ?? true));
  }
}
