import { describe, expect, test } from "vitest";
import { buildElf, type ElfPlan, payload } from "../test/build-elf.ts";
import { layout, refusal } from "../test/outcomes.ts";
import { type Image, readImage } from "./index.ts";

const read = (plan: ElfPlan): Image => readImage(buildElf(plan));

test.each([
  [2, 32, "sparc"],
  [43, 64, "sparc64"],
  [4, 32, "m68k"],
  [20, 32, "powerpc"],
] as const)("machine %i in ELF%i is %s", (machine, bits, architecture) => {
  const image = read({ machine, bits, loads: [{ offset: payload, vaddr: 0x1000, filesz: 2, memsz: 64 }] });
  expect(image).toMatchObject({ format: "elf", architecture, entry: 0x1000 });
  expect(layout(image)).toEqual([[0x1000, [0, 1], 64]]);
});

test("reads a file that starts in the middle of a buffer", () => {
  const shifted = Uint8Array.from([9, 9, 9, ...buildElf()]).subarray(3);
  expect(layout(readImage(shifted))).toEqual(layout(read({})));
});

describe("segments", () => {
  test("a PROM image loads at physical addresses, with no zero fill there", () => {
    const loads = [
      { offset: payload, vaddr: 0, filesz: 2 },
      { offset: payload + 2, vaddr: 0x200_0000, paddr: 2, filesz: 2, memsz: 0x1000 },
      { offset: 0, vaddr: 0x200_1000, paddr: 0x1002, filesz: 0, memsz: 0x1000 },
    ];
    const image = read({ entry: 0, loads });
    expect(layout(image)).toEqual([
      [0, [0, 1], 2],
      [2, [2, 3], 2],
    ]);
    expect(image.entry).toBe(0);
  });

  test("the file's own headers are trimmed from the first segment", () => {
    const loads = [{ offset: 0, vaddr: 0x4000_0000 - payload, filesz: payload + 2, memsz: payload + 8 }];
    const image = read({ loads, sections: [{ address: 0x4000_0000, size: 8 }] });
    expect(layout(image)).toEqual([[0x4000_0000, [0, 1], 8]]);
    expect(read({ loads }).segments[0]?.address).toBe(0x4000_0000 - payload);
  });

  test("a segment of nothing but headers is dropped", () => {
    const loads = [
      { offset: 0, vaddr: 0x100, filesz: 116 },
      { offset: payload, vaddr: 0x1000, filesz: 1 },
    ];
    expect(layout(read({ loads, sections: [{ address: 0x1000, size: 1 }] }))).toEqual([[0x1000, [0], 1]]);
  });

  test("unset physical addresses fall back to run addresses, in order", () => {
    const loads = [0x2000, 0x1000].map((vaddr) => ({ offset: payload, vaddr, paddr: 0, filesz: 1 }));
    expect(read({ loads }).segments.map(({ address }) => address)).toEqual([0x1000, 0x2000]);
  });

  test("data wins over zero fill", () => {
    const loads = [
      { offset: payload + 7, vaddr: 0x1010, filesz: 1 },
      { offset: payload + 1, vaddr: 0x1000, filesz: 1, memsz: 0x100 },
    ];
    expect(layout(read({ loads }))).toEqual([
      [0x1000, [1], 0x10],
      [0x1010, [7], 0xf0],
    ]);
  });

  test("ELF64 addresses may pass 2^32", () => {
    const image = read({ bits: 64, loads: [{ offset: payload, vaddr: 0x1ff_f000_0000, filesz: 1 }] });
    expect(image.segments[0]?.address).toBe(0x1ff_f000_0000);
  });
});

describe("the entry point", () => {
  const loads = [{ offset: payload, vaddr: 0x200_0000, paddr: 0x100, filesz: 16 }];

  test("moves from a run address to its load address", () => {
    expect(read({ loads, entry: 0x200_0008 }).entry).toBe(0x108);
  });

  test("stays if it is a load address already", () => {
    expect(read({ loads, entry: 0x104 }).entry).toBe(0x104);
  });

  test("is absent if it is zero and nothing loads there", () => {
    expect(read({ loads, entry: 0 }).entry).toBeUndefined();
  });
});

describe("refusals", () => {
  const load = { offset: payload, vaddr: 0x1000, filesz: 16 };

  test.each<[string, ElfPlan]>([
    ["for x86-64", { machine: 62, bits: 64, littleEndian: true, type: 3 }],
    ["for ARM", { machine: 40, littleEndian: true }],
    ["for RISC-V", { machine: 243, littleEndian: true }],
    ["number 999", { machine: 999 }],
    ["V8+", { machine: 18 }],
    ["little-endian PowerPC", { machine: 20, littleEndian: true }],
    ["64-bit, but for SPARC", { machine: 2, bits: 64 }],
    ["relocatable object", { type: 1, loads: [] }],
    ["shared library", { type: 3 }],
    ["core dump", { type: 4 }],
    ["dynamically linked", { loads: [load, { ...load, type: 3 }] }],
    ["no segment", { loads: [] }],
    ["overlap", { loads: [load, { ...load, vaddr: 0x1008 }] }],
    ["larger in the file", { loads: [{ ...load, memsz: 8 }] }],
    ["end of the address space", { loads: [{ ...load, vaddr: 0xffff_fff8 }] }],
    ["beyond 2^53", { bits: 64, loads: [{ ...load, vaddr: 1n << 63n }] }],
    ["entry point", { bits: 64, entry: 1n << 53n }],
  ])("%s", (cause, plan) => {
    expect(refusal(buildElf(plan))).toContain(cause);
  });

  test.each([32, 64] as const)("ELF%i cut at any byte is called truncated", (bits) => {
    const file = buildElf({ bits, sections: [{ address: 0x1000, size: 16 }] });
    for (let length = 4; length < file.length; length++) {
      expect(refusal(file.subarray(0, length))).toMatch(/^truncated ELF file/);
    }
  });
});
