/** What the assemblers share: statements, labels, directives and two passes. */

import { evaluate, type Symbols } from "./expression.ts";

export interface Assembly {
  readonly bytes: Uint8Array;
  /** The unsigned value of each label and of each `name = value`. */
  readonly labels: ReadonlyMap<string, number>;
}

/** Bytes whose place is settled by the first pass, and whose value by the second. */
export interface Piece {
  readonly size: number;
  value(symbols: Symbols): number | bigint;
}

interface Item extends Piece {
  readonly address: number;
  readonly line: string;
}

/** An architecture's instructions and data directives. The operands have no spaces. */
export type Dialect = (name: string, operands: string, address: number) => readonly Piece[];

const STATEMENT = /(?:"(?:\\.|[^"\\])*"|'.'|[^;!])+|!.*/g;

function blaming<T>(line: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw new Error(`Cannot assemble "${line.trim()}": ${(cause as Error).message}`, { cause });
  }
}

export class Assembler {
  private readonly labels = new Map<string, number>();
  private readonly localLabels: { readonly name: string; readonly address: number }[] = [];
  private readonly items: Item[] = [];
  private address: number;

  constructor(
    private readonly dialect: Dialect,
    private readonly origin: number,
  ) {
    this.address = origin;
  }

  assemble(source: string): Assembly {
    for (const line of source.match(/.+/g) ?? []) {
      for (const statement of line.match(STATEMENT) ?? [])
        if (!statement.startsWith("!")) blaming(statement, () => this.place(statement));
    }
    const bytes = new Uint8Array(this.address - this.origin);
    for (const { address, size, line, value } of this.items) {
      const bits = BigInt(blaming(line, () => value(this.symbolsAt(address))));
      for (let i = 0; i < size; i++)
        bytes[address - this.origin + i] = Number((bits >> BigInt(8 * (size - 1 - i))) & 0xffn);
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
    if (assigned !== undefined) this.define(name, known());
    else if (name === ".org") this.advanceTo(known());
    else if (name === ".skip") this.advanceTo(this.address + known());
    else if (name === ".align") this.advanceTo(Math.ceil(this.address / known()) * known());
    else if (name === ".ascii" || name === ".asciz") {
      const characters = new TextEncoder().encode(JSON.parse(text) + (name === ".asciz" ? "\0" : ""));
      for (const byte of characters) this.emit(1, line, () => byte);
    } else {
      for (const { size, value } of this.dialect(name, operands, this.address)) this.emit(size, line, value);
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
