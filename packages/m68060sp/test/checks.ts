import { findCallOut, moduleOf } from "./rig.ts";

/** Test modules of our own, which print as Motorola's do. A check passes if it ends with Z set. */
function testModule(kind: "itest" | "ftest", checks: Record<string, string>) {
  const entries = Object.entries(checks).map(
    ([name, source], n) => `entry${n}: pea (name${n},pc); bsr print; ${source}; bra verdict
      name${n}: .asciz "\\t${name}..."; .align 2`,
  );
  return moduleOf(
    kind,
    entries.map((_, n) => `entry${n}`),
    `${entries.join("\n")}
    verdict: lea (passed,pc),a0; beq 1f; move.l #1,(sp); ${findCallOut(4)}; jsr (a5); lea (failed,pc),a0
    1: move.l a0,(sp); bsr print; addq.l #4,sp; rts
    print: ${findCallOut(0)}; jmp (a5)
    passed: .asciz "passed\\n"; failed: .asciz " failed\\n"; .align 4`,
  );
}

export const itest = testModule("itest", {
  multiply: "moveq #-1,d0; moveq #0,d1; mulu.l d0,d1:d0; addq.l #2,d1",
});

export const ftest = testModule("ftest", {
  denormal: "moveq #1,d0; fmove.s d0,fp0; fmove.s fp0,d1; subq.l #1,d1",
  constant: "fmovecr.x #0x33,fp0; fmove.l fp0,d0; cmp.l #10,d0",
  "divide by zero": "moveq #0,d1; fmove.l #0x400,fpcr; fmove.l #1,fp0; fdiv.l d1,fp0; fnop; tst.l d1",
});
