import { describe, expect, test } from "vitest";
import { buildElf } from "../test/build-elf.ts";
import { readImage } from "./index.ts";

const [object, func, section, file, tls] = [1, 2, 3, 4, 6];
const [global, weak] = [1, 2];
const [undefinedSection, absolute] = [0, 0xfff1];

describe.each([32, 64] as const)("ELF%i symbols", (bits) => {
  const { symbols } = readImage(
    buildElf({
      bits,
      sections: [
        { address: 0x1000, size: 0x100 },
        { address: 0x1100, size: 0x100 },
      ],
      symbols: [
        { name: "main.c", value: 0x1084, type: file, section: absolute },
        { name: ".text", value: 0x1000, type: section },
        { name: "text_start", value: 0x1010 },
        { name: "loop", value: 0x1018 },
        { name: "trap_table", value: 0x1080 },
        { name: "count", value: 0x1120, type: object, section: 2 },
        { name: "local_alias", value: 0x1010, type: func },
        { name: "weak_alias", value: 0x1010, type: func, binding: weak },
        { name: "main", value: 0x1010, size: 0x20, type: func, binding: global },
        { name: "count", value: 0x1110, type: object, binding: global, section: 2 },
        { name: "größe", value: 0x1130, type: object, binding: global, section: 2 },
        { name: "etext", value: 0x1100, binding: global },
        { name: "RAM_SIZE", value: 0x1088, binding: global, section: absolute },
        { name: "errno", value: 0x1114, type: tls, binding: global, section: 2 },
        { name: "missing", value: 0, binding: weak, section: undefinedSection },
      ],
    }),
  );

  test.each([
    ["main", 0x1010],
    ["loop", 0x1018],
    ["count", 0x1110],
    ["größe", 0x1130],
    ["RAM_SIZE", 0x1088],
  ])("%s is at %i", (name, address) => {
    expect(symbols.addressOf(name)).toBe(address);
  });

  test.each(["", "mai", "ain", "main2", "main.c", "errno", "missing"])("%j has no address", (name) => {
    expect(symbols.addressOf(name)).toBeUndefined();
  });

  test.each([
    [0x1010, "main", 0],
    [0x101c, "main", 12],
    [0x1090, "trap_table", 16],
    [0x1118, "count", 8],
    [0x11ff, "größe", 0xcf],
  ])("%i is in %s", (address, name, offset) => {
    expect(symbols.locate(address)).toEqual({ name, offset });
  });

  test.each([0xfff, 0x1000, 0x1104, 0x1200])("%i follows no symbol of its section", (address) => {
    expect(symbols.locate(address)).toBeUndefined();
  });
});

test("a stripped file has no symbols", () => {
  const { symbols } = readImage(buildElf());
  expect([symbols.addressOf("main"), symbols.locate(0x1000)]).toEqual([undefined, undefined]);
});
