export interface LoadPlan {
  type?: number;
  offset: number;
  vaddr: number | bigint;
  paddr?: number | bigint;
  filesz: number;
  memsz?: number;
}

export interface SymbolPlan {
  name: string;
  value: number | bigint;
  size?: number;
  type?: number;
  binding?: number;
  /** Counted from 1, in the order of `sections`. */
  section?: number;
}

export interface ElfPlan {
  bits?: 32 | 64;
  littleEndian?: boolean;
  type?: number;
  machine?: number;
  entry?: number | bigint;
  loads?: LoadPlan[];
  /** Allocated sections. Without any, the file has no section headers. */
  sections?: { address: number; size: number }[];
  symbols?: SymbolPlan[];
}

/** From this file offset, 256 bytes count up from zero. */
export const payload = 0x200;

type Field = [size: number, value: number | bigint];

/** Writes a small ELF file, field by field in the ABI's order. */
export function buildElf(plan: ElfPlan = {}): Uint8Array {
  const { bits = 32, littleEndian = false, sections = [], symbols = [] } = plan;
  const { loads = [{ offset: payload, vaddr: 0x1000, filesz: 16 }] } = plan;
  const wide = bits === 64;
  const half = (value: number): Field => [2, value];
  const word = (value: number): Field => [4, value];
  const long = (value: number | bigint): Field => [bits / 8, value];
  const pack = (...fields: Field[]): number[] =>
    fields.flatMap(([size, value]) => {
      const bytes = Array.from({ length: size }, (_, i) => Number((BigInt(value) >> BigInt(8 * i)) & 0xffn));
      return littleEndian ? bytes : bytes.reverse();
    });

  const strings = [0];
  const table = new Array<number>(wide ? 24 : 16).fill(0);
  for (const { name, value, size = 0, type = 0, binding = 0, section = 1 } of symbols) {
    const extent = [long(value), long(size)];
    const kind: Field[] = [[1, (binding << 4) | type], [1, 0], half(section)];
    table.push(...pack(word(strings.length), ...(wide ? [...kind, ...extent] : [...extent, ...kind])));
    strings.push(...new TextEncoder().encode(name), 0);
  }

  const tableAt = payload + 256;
  const stringsAt = tableAt + table.length;
  const sectionHeader = (
    type: number,
    flags: number,
    address: number,
    at: number,
    size: number,
    link = 0,
  ) => [
    ...pack(word(0), word(type), long(flags), long(address), long(at), long(size)),
    ...pack(word(link), word(0), long(1), long(0)),
  ];
  const sectionHeaders =
    sections.length === 0
      ? []
      : [
          sectionHeader(0, 0, 0, 0, 0),
          ...sections.map(({ address, size }) => sectionHeader(1, 2, address, payload, size)),
          sectionHeader(2, 0, 0, tableAt, table.length, sections.length + 2),
          sectionHeader(3, 0, 0, stringsAt, strings.length),
        ];

  const headerSize = wide ? 64 : 52;
  const headers = [
    ...[0x7f, 0x45, 0x4c, 0x46, wide ? 2 : 1, littleEndian ? 1 : 2, 1, ...new Array(9).fill(0)],
    ...pack(half(plan.type ?? 2), half(plan.machine ?? (wide ? 43 : 2)), word(1), long(plan.entry ?? 0x1000)),
    ...pack(long(headerSize), long(sections.length > 0 ? stringsAt + strings.length : 0), word(0)),
    ...pack(half(headerSize), half(wide ? 56 : 32), half(loads.length)),
    ...pack(half(wide ? 64 : 40), half(sectionHeaders.length), half(0)),
    ...loads.flatMap(({ type = 1, offset, vaddr, paddr = vaddr, filesz, memsz = filesz }) => {
      const extent = [offset, vaddr, paddr, filesz, memsz].map(long);
      return pack(word(type), ...(wide ? [word(7), ...extent] : [...extent, word(7)]), long(1));
    }),
  ];
  return Uint8Array.from([
    ...headers,
    ...new Array(payload - headers.length).fill(0),
    ...Array.from({ length: 256 }, (_, index) => index),
    ...(sections.length > 0 ? [...table, ...strings, ...sectionHeaders.flat()] : []),
  ]);
}
