import { describe, expect, test } from "vitest";
import { ModuleError, readModule, writeModule } from "./index.ts";

/** One entry point: a `bra.l` to the `rts` behind it. */
const CODE = Uint8Array.from([0x60, 0xff, 0, 0, 0, 6, 0, 0, 0x4e, 0x75, 0xab, 0xcd]);
const read = (content: string | Uint8Array) => readModule("itest", content, "dir/itest.sa").code;
const PLAIN = "\tdc.l\t$60ff0000,$00060000\n\tdc.l\t$4e75abcd\n";

describe("reads", () => {
  test.each(
    Object.entries({
      "Motorola's syntax": PLAIN,
      "GNU's syntax": "\t.long\t0x60ff0000,0x00060000,0x4e75abcd",
      "System V's syntax": "\tlong\t0x60ff0000, 0x00060000 , 0x4e75abcd\n",
      capitals: PLAIN.toUpperCase().replace("$4E", "0X4E"),
      CRLF: PLAIN.replaceAll("\n", "\r\n"),
      CR: PLAIN.replaceAll("\n", "\r"),
      "a byte-order mark": `\ufeff${PLAIN}`,
      "a DOS end-of-file mark": `${PLAIN}\x1a\0\0`,
      "every style of comment": `* a /* b\n; c\n| d\n# e\n// f\n/* g\n dc.l $1 */ dc.l $60ff0000 ; h
      dc.l $00060000 the first entry\n .long 0x4e75abcd /* i */ | j\n`,
      labels:
        "_060ISP_TEST\ntop: again::\nfirst dc.l $60ff0000\n1: dc.l $00060000\n.last:\tdc.l $4e75abcd\nend:",
      "the directives that an installer adds": `\tsection code\n\t.text\n\txdef top\n\t.even\n${PLAIN}\tend\n`,
      "words, bytes and decimals": "dc.w $60ff\n.long 6\nshort 0\n.byte 0x4e,0x75,171,205",
    }),
  )("%s", (_, text) => {
    expect(read(text)).toEqual(CODE);
    expect(read(new TextEncoder().encode(text))).toEqual(CODE);
  });

  test("UTF-16", () => {
    expect(read(Buffer.from(`\ufeff${PLAIN}`, "utf16le"))).toEqual(CODE);
  });
});

describe("rejects, with the file and line,", () => {
  test.each([
    ["a bad digit", `${PLAIN}\n dc.l $4e7g0000`, ':4: "$4e7g0000" is not a number'],
    ["a number without its prefix", `${PLAIN} dc.l 00060000`, ':3: "00060000" is not a number'],
    ["a missing comma", `${PLAIN} dc.l $1 $2`, ':3: "$1 $2" is not a number'],
    ["a split number", `${PLAIN} dc.l $60ff abcd`, ':3: "$60ff abcd" is not a number'],
    ["two lines run together", `${PLAIN} long 0x1 long 0x2`, ":3: "],
    ["a trailing comma", `${PLAIN} dc.l $1,`, ":3: a number is missing after a comma"],
    ["too large a number", `${PLAIN} dc.l $100000000`, ':3: "$100000000" is too large for dc.l'],
    ["an instruction", `${PLAIN} rts`, ':3: expected dc.l, .long or long and hexadecimal numbers, not "rts"'],
    [
      "a call-out section",
      `top:\n long _print_str - top\n${PLAIN}`,
      ':2: "_print_str - top" is not a number',
    ],
    ["padding", `${PLAIN} .align 16\n dc.l 0`, ':4: a module is one block of data, but ".align" divides it'],
    ["data after a semicolon", `${PLAIN} .long 1; .long 2`, ":3: data after a semicolon"],
    ["an open comment", `${PLAIN}\r\n/* dc.l 0\n`, ":4: the comment never ends"],
    ["a file of comments", "; nothing", ":1: it holds no data"],
    ["a file cut off in its entry points", "dc.l $60ff0000", ":1: it ends before the entry points"],
    [
      "a file cut off in its code",
      "dc.l $60ff0000\ndc.l $00060000",
      ":2: it ends before the code of the entry",
    ],
    ["another kind of data", `\ndc.l 0\n${PLAIN}`, ":2: the entry point integer is not a branch"],
  ])("%s", (_, text, message) => {
    expect(() => read(text)).toThrow(ModuleError);
    expect(() => read(text)).toThrow(`dir/itest.sa${message}`);
  });

  test("a module with too few entry points for its kind", () => {
    expect(() => readModule("ftest", PLAIN + PLAIN)).toThrow("ftest.sa:2: the entry point unimplemented");
  });
});

test("says what a file is that is no text", () => {
  expect(() => read(Uint8Array.of(0x1f, 0x8b, 8))).toThrow("dir/itest.sa: not a release file: it is gzip");
  expect(() => read(Uint8Array.of(0x7f, 0x45, 0x4c, 0x46, 1, 2))).toThrow('not "?ELF??"');
});

describe("writing", () => {
  test.each([
    ["motorola", "\txdef\ttop\ntop:\n\tdc.l\t$60ff0000,$00060000,$4e75abcd\n"],
    ["gnu", "\t.globl\ttop\ntop:\n\t.long\t0x60ff0000,0x00060000,0x4e75abcd\n"],
    ["sysv", "\tglobal\ttop\ntop:\n\tlong\t0x60ff0000,0x00060000,0x4e75abcd\n"],
  ] as const)("in %s syntax", (syntax, text) => {
    expect(writeModule({ code: CODE }, { syntax, label: "top" })).toBe(text);
    for (let extra = 0; extra < 24; extra++) {
      const code = Uint8Array.from([...CODE, ...Array.from({ length: extra }, (_, n) => 255 - n)]);
      expect(read(writeModule({ code }, { syntax, label: "top" }))).toEqual(code);
    }
  });

  test("refuses an unknown syntax and a bad label", () => {
    expect(() => writeModule({ code: CODE }, { syntax: "masm" as never })).toThrow("motorola, gnu, sysv");
    expect(() => writeModule({ code: CODE }, { syntax: "gnu", label: "a b" })).toThrow("cannot be a label");
  });
});
