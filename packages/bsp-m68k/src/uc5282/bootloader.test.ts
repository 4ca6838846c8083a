import { m68kModels } from "@rtems/cpu-m68k";
import { expect, test } from "vitest";
import { run, withModel } from "../../test/programs.ts";
import { uC5282, ucBootloader } from "../index.ts";

const call = (code, argument = 0) => `moveq #${code},d0; move.l #${argument},d1; trap #2`;
const RESET = call(0);

function variable(name, { board = uC5282, setting = "UNUSED" } = {}) {
  const source = `${call(15, "setting")}; ${call(14, "name")}; move.l d0,d7; ${RESET}
    name: .asciz "${name}"; setting: .asciz "${setting}"`;
  const { read, memory } = run(board, source);
  const [address] = read("d7");
  return address === 0 ? undefined : memory(address, 20).split("\0")[0];
}

test("getbenv gives the clock's speed, the board's variables and those that setbenv has set", () => {
  const board = { ...uC5282, firmware: ucBootloader({ at: 0xf000_0000, environment: { HOSTNAME: "ioc1" } }) };
  expect([variable("SYS_CLOCK_SPEED"), variable("HOSTNAME"), variable("HOSTNAME", { board })]).toEqual([
    "64000000",
    undefined,
    "ioc1",
  ]);
  expect(variable("A", { setting: "A=b=c" })).toBe("b=c");
  expect(variable("HOSTNAME", { board, setting: "HOSTNAME" })).toBeUndefined();
});

test("what a call returns outlasts later calls", () => {
  const source = `${call(12)}; move.l d0,d7; ${call(14, "name")}; ${RESET}; name: .asciz "SYS_CLOCK_SPEED"`;
  const { machine, read } = run(uC5282, source);
  expect([...machine.readMemory(read("d7")[0], 6)]).toEqual([0, 6, 0x3b, 0, 0, 1]);
});

test.each([
  [call(19), "call flash_erase_range (19) is not served by the simulator"],
  [call(99), "call 99 is not served by the simulator"],
  [call(14, 0x7000_0000), "call getbenv (14) cannot read 0x70000000"],
  [
    `${call(14, "long")}; long: .ascii "${"x".repeat(300)}"`,
    "call getbenv (14) was given a string of more than 255 bytes",
  ],
])("a bad call stops the run: %#", (source, reason) => {
  expect(run(uC5282, source).stop).toEqual({ kind: "halt", reason: `uCbootloader's ${reason}` });
});

const HELLO = `moveq #0x21,d0; move.b d0,0x4000020c; ${RESET}`;

test.each([0, 0x40, 0x4_0000, 0x1000_0000, 0x2000_0000])(
  "a program at %i finds the console ready, and ends by reset",
  (origin) => {
    const { stop, text } = run(uC5282, `${HELLO}; .skip 0x100`, { origin });
    expect([stop, text]).toEqual([{ kind: "exit" }, "!"]);
  },
);

test.each(Object.keys(m68kModels))("it serves %s", (model) => {
  expect(run(withModel(uC5282, model), RESET).stop).toEqual({ kind: "exit" });
});

test.each([
  ["RTEMS", { kind: "halt", fault: { vector: 4 } }],
  ["another program", { kind: "exit" }],
])("the handler that %s has for every exception", (name, expected) => {
  const source = `move.l 0x88,d2; lea 8,a0; 1: move.l #handler,(a0)+; cmpa.l #0x400,a0; bne 1b; move.l d2,0x88
    ${call(12)}; illegal; handler: ${RESET}; .ascii "${name}"`;
  expect(run(uC5282, source).stop).toMatchObject(expected);
});
