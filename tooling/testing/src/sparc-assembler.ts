import { evaluate, type Symbols } from "./expression.ts";
import { encode } from "./sparc-encoder.ts";
import { expand } from "./sparc-synthetic.ts";

export interface Assembly {
  readonly bytes: Uint8Array;
  /** The unsigned value of each label and of each `name = value`. */
  readonly labels: ReadonlyMap<string, number>;
}

/** Bytes whose place is settled by the first pass, and whose value by the second. */
interface Item {
  readonly address: number;
  readonly size: number;
  readonly line: string;
  value(symbols: Symbols): number;
}

const DATA_SIZES: Readonly<Record<string, number>> = { ".byte": 1, ".half": 2, ".word": 4 };
const STATEMENT = /(?:"(?:\\.|[^"\\])*"|'.'|[^;!])+|!.*/g;

function blaming<T>(line: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw new Error(`Cannot assemble "${line.trim()}": ${(cause as Error).message}`, { cause });
  }
}

class Assembler {
  private readonly labels = new Map<string, number>();
  private readonly localLabels: { readonly name: string; readonly address: number }[] = [];
  private readonly items: Item[] = [];
  private address: number;

  constructor(private readonly origin: number) {
    this.address = origin;
  }

  assemble(source: string): Assembly {
    for (const line of source.match(/.+/g) ?? []) {
      for (const statement of line.match(STATEMENT) ?? [])
        if (!statement.startsWith("!")) blaming(statement, () => this.place(statement));
    }
    const bytes = new Uint8Array(this.address - this.origin);
    for (const { address, size, line, value } of this.items) {
      const bits = blaming(line, () => value(this.symbolsAt(address)));
      for (let i = 0; i < size; i++) bytes[address - this.origin + i] = bits >> (8 * (size - 1 - i));
    }
    return { bytes, labels: this.labels };
  }

  private place(line: string): void {
    const [, label, rest = ""] = /^\s*([\w.$]+):(.*)$/.exec(line) ?? [];
    if (label !== undefined) {
      this.define(label, this.address);
      this.place(rest);
      return;
    }
    const [, name, assigned, text = ""] = /^\s*([^\s=]+)\s*(=)?(.*)$/.exec(line) ?? [];
    if (name === undefined) return;
    const operands = text.replace(
      /'(.)'|\s/g,
      (_, character?: string) => `${character?.charCodeAt(0) ?? ""}`,
    );
    const known = (): number => evaluate(operands, this.symbolsAt(this.address)) >>> 0;
    const size = DATA_SIZES[name];
    if (assigned !== undefined) this.define(name, known());
    else if (name === ".org") this.advanceTo(known());
    else if (name === ".skip") this.advanceTo(this.address + known());
    else if (name === ".align") this.advanceTo(Math.ceil(this.address / known()) * known());
    else if (name === ".ascii" || name === ".asciz") {
      const characters = new TextEncoder().encode(JSON.parse(text) + (name === ".asciz" ? "\0" : ""));
      for (const byte of characters) this.emit(1, line, () => byte);
    } else if (size !== undefined) {
      for (const value of operands.split(",")) this.emit(size, line, (symbols) => evaluate(value, symbols));
    } else {
      if (this.address % 4 !== 0) throw new Error("an instruction must be aligned");
      for (const instruction of expand(`${name} ${operands}`)) {
        const [mnemonic = "", real = ""] = instruction.split(" ");
        this.emit(4, line, (symbols) => encode(mnemonic, real, symbols));
      }
    }
  }

  private define(name: string, address: number): void {
    if (this.labels.has(name)) throw new Error(`${name} is defined twice`);
    if (/^\d+$/.test(name)) this.localLabels.push({ name, address });
    else this.labels.set(name, address);
  }

  private emit(size: number, line: string, value: Item["value"]): void {
    this.items.push({ address: this.address, size, line, value });
    this.address += size;
  }

  private advanceTo(address: number): void {
    if (!(address >= this.address)) throw new Error("the address cannot go back");
    this.address = address;
  }

  private symbolsAt(here: number): Symbols {
    return (name) => {
      const value = name === "." ? here : (this.labels.get(name) ?? this.findLocal(name, here));
      if (value === undefined) throw new Error(`${name} is not defined`);
      return value;
    };
  }

  private findLocal(reference: string, here: number): number | undefined {
    const [, number, direction] = /^(\d+)([bf])$/.exec(reference) ?? [];
    const places = this.localLabels.filter(({ name }) => name === number).map(({ address }) => address);
    return direction === "b" ? places.findLast((at) => at <= here) : places.find((at) => at > here);
  }
}

/**
 * Assembles SPARC V8 in the GNU assembler's syntax into the bytes that belong at `origin`.
 *
 * It knows labels (also `1:` with `1b` and `1f`), `name = value`, `;` between statements, `!`
 * comments, the manual's synthetic instructions, `.byte`, `.half`, `.word`, `.ascii`, `.asciz`,
 * `.skip`, `.align` and `.org`. Unlike GNU's, `.org` takes an address, not an offset. Gaps are zero.
 */
export function assembleSparc(source: string, origin: number): Uint8Array {
  return assembleSparcWithLabels(source, origin).bytes;
}

export function assembleSparcWithLabels(source: string, origin: number): Assembly {
  return new Assembler(origin).assemble(source);
}
