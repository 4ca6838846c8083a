import { expect, it } from "vitest";
import { readDirectives, readScriptFlags } from "./dejagnu.ts";

const target = { triplet: "sparc-unknown-elf", features: new Set(["alloca", "int32"]) };
const read = (option: string, ...lines: string[]) =>
  readDirectives(lines.map((line) => `/* { ${line} } */\n`).join(""), target, option);

it("lets dg-options replace and dg-additional-options add", () => {
  const lines = ['dg-additional-options "-c"', 'dg-options "-old"', 'dg-options { "-a -b" }'];
  expect(read("-O2", ...lines)).toEqual({ flags: ["-a", "-b", "-c"] });
});

it.each([
  ["sparc*-*-*", true],
  ["{ i?86-*-* x86_64-*-* }", false],
  ["{ ! signal }", true],
  ["{ { m68k-*-* sparc-*-* } && int32 }", true],
  ["{ sparc-*-* && { ! alloca } }", false],
  ["{ lp64 || int32 }", true],
])("decides the selector %s", (selector, applies) => {
  expect(read("-O2", `dg-options "-x" { target ${selector} }`).flags).toEqual(applies ? ["-x"] : []);
});

it("skips a test that needs what the target lacks", () => {
  expect(read("-O2", "dg-require-effective-target int128").skip).toBe("requires int128");
  expect(read("-O2", "dg-require-effective-target alloca").skip).toBeUndefined();
  expect(read("-O2", "dg-do run { target arm*-*-* }").skip).toBe("is for other targets");
});

it("applies dg-skip-if only to the options that it lists", () => {
  const line = 'dg-skip-if "is too slow" { *-*-* } { "-O0" "-O1" } { "" }';
  expect(read("-O0", line).skip).toBe("is too slow");
  expect(read("-O2", line).skip).toBeUndefined();
  expect(read("-O2", 'dg-skip-if "" { *-*-* } { "*" } { "-O2" }').skip).toBeUndefined();
});

it("takes only a script's unconditional flags", () => {
  const script =
    'if [istarget avr] {\n  lappend additional_flags "-no"\n}\nlappend additional_flags "-a" "-b"\n';
  expect(readScriptFlags(script)).toEqual(["-a", "-b"]);
});
