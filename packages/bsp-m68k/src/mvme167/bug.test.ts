import { m68kModels } from "@rtems/cpu-m68k";
import { createMachine } from "@rtems/machine";
import { describe, expect, test } from "vitest";
import { imageOf, run, withModel } from "../../test/programs.ts";
import { mvme167 } from "../index.ts";

const call = (code) => `trap #15; dc.w ${code}`;
const RETURN = call(0x63);
const TOP = 0x0200_0000;
const BUFFER = 0x9000;

/** Runs some calls, and checks that they end with the stack as it began. */
function calls(source, { data = "", input } = {}) {
  const result = run(mvme167, `${source}; ${RETURN}; ${data}`, { input });
  expect([result.stop, result.read("sp")]).toEqual([{ kind: "exit" }, [TOP]]);
  return result;
}

const COUNTED = 'counted: dc.b 2; text: .ascii "hi"; end:';
const HELLO = `pea end; pea text; ${call(0x21)}; back: ${RETURN}; ${COUNTED}`;

test.each([
  [".OUTCHR", `move.b #0x41,-(sp); ${call(0x20)}`, "A"],
  [".OUTSTR", `pea end; pea text; ${call(0x21)}`, "hi"],
  [".OUTLN", `pea end; pea text; ${call(0x22)}`, "hi\r\n"],
  [".WRITE", `pea counted; ${call(0x23)}`, "hi"],
  [".WRITELN", `pea counted; ${call(0x24)}`, "hi\r\n"],
  [".PCRLF", call(0x26), "\r\n"],
  [".ERASLN", call(0x27), "\r\x1b[K"],
  [".SNDBRK", call(0x29), ""],
])("%s writes", (_, source, expected) => {
  expect(calls(source, { data: COUNTED }).text).toBe(expected);
});

test.each([
  [0x28, "00FE 254 11|"],
  [0x25, "00FE 254 11|\r\n"],
])("call %i writes numbers into its string", (code, expected) => {
  const data = 'list: dc.l 254, 254, 7; format: dc.b 20; .ascii "|10,4| |A,8Z| |2,2||"';
  expect(calls(`pea list; pea format; ${call(code)}`, { data }).text).toBe(expected);
});

describe("input", () => {
  const INCHR = `subq.l #2,sp; site: ${call(0)}; moveq #0,d0; move.b (sp)+,d0`;

  test(".INSTAT sets Z until a byte has come, and .INCHR takes it without echo", () => {
    const source = `${call(1)}; seq d1; 1: ${call(1)}; beq 1b; ${INCHR}; ${call(5)}; seq d2`;
    const { read, text } = calls(source, { input: "x" });
    expect([read("d0", "d1", "d2"), text]).toEqual([[0x78, 0xff, 0xff], ""]);
  });

  test(".INCHR sleeps at its trap until input comes", () => {
    const { machine, stop, read, at } = run(mvme167, `${INCHR}; ${RETURN}`);
    expect([stop.kind, machine.isAsleep, read("pc")]).toEqual(["asleep", true, [at("site")]]);
    machine.console.write("y");
    expect([machine.run().kind, read("d0", "sp")]).toEqual(["exit", [0x79, TOP]]);
  });

  test(".INLN edits and echoes a line, and points at its end", () => {
    const { read, memory, text } = calls(`pea ${BUFFER}; ${call(2)}; move.l (sp)+,d0`, {
      input: "z\x18abx\bc\r",
    });
    expect([read("d0"), memory(BUFFER, 4), text]).toEqual([[BUFFER + 3], "abc\r", "z\b \babx\b \bc\r\n"]);
  });

  test(".READLN counts a line, however lines end", () => {
    const source = [0, 8, 16].map((offset) => `pea ${BUFFER + offset}; ${call(4)}`).join(";");
    const { memory } = calls(source, { input: "a\r\nbc\n\n" });
    expect([memory(BUFFER, 2), memory(BUFFER + 8, 3), memory(BUFFER + 16, 1)]).toEqual([
      "\x01a",
      "\x02bc",
      "\0",
    ]);
  });

  test(".READSTR takes no more than its buffer allows", () => {
    const { memory, text } = calls(`move.b #2,${BUFFER}; pea ${BUFFER}; ${call(3)}`, { input: "abcd\r" });
    expect([memory(BUFFER, 3), text]).toEqual(["\x02ab", "ab"]);
  });
});

test("output goes to another port for one call, or from then on", () => {
  const put = (byte) => `move.b #${byte},-(sp)`;
  const source = `${put(0x41)}; move.w #0x20,-(sp); move.w #2,-(sp); ${call(0x60)}; ${put(0x42)}; ${call(0x20)}
    move.w #3,-(sp); ${call(0x62)}; ${put(0x43)}; ${call(0x20)}`;
  const { machine } = calls(source);
  expect([...machine.serialPorts.values()].map(({ text }) => text)).toEqual(["B", "A", "C"]);
});

test.each([
  ["for one call", `subq.l #2,sp; clr.w -(sp); move.w #2,-(sp); ${call(0x60)}`],
  ["from then on", `move.w #2,-(sp); ${call(0x61)}; subq.l #2,sp; ${call(0)}`],
])("input comes from another port %s", (_, source) => {
  const { machine, read } = run(mvme167, `${source}; move.b (sp)+,d0; ${RETURN}`, { input: "no" });
  machine.serialPorts.get("tty2").write("y");
  expect([machine.run().kind, read("d0", "sp")]).toEqual(["exit", [0x79, TOP]]);
});

test(".DELAY takes its time, during which interrupts are served, and .RTC_RD shows it", () => {
  const source = `movec vbr,a0; move.l #tick,0x1a0(a0); lea 0xfff40000,a1; move.l #100000,0x50(a1); move.l #3,0x60(a1)
    move.l #1,0x78(a1); move.l #0x1000000,0x6c(a1); move.b #0x80,0x89(a1); move.w #0x2000,sr
    pea 2050; ${call(0x43)}; pea ${BUFFER}; ${call(0x53)}`;
  const data = "tick: addq.l #1,d0; move.l #0x1000000,0x74(a1); rte";
  const { machine, read } = calls(source, { data });
  expect([read("d0"), [...machine.readMemory(BUFFER, 8)]]).toEqual([[20], [0, 1, 1, 7, 0, 0, 2, 0]]);
  expect(machine.seconds).toBeCloseTo(2.05, 3);
});

test.each([
  [".MULU32", "clr.l -(sp); pea 70000; pea 3", 0x69, [210_000]],
  [".DIVU32", "clr.l -(sp); pea 0x80000000; pea 2", 0x6a, [0x4000_0000]],
  [".DIVU32 by zero", "clr.l -(sp); pea 1; pea 0", 0x6a, [0xffff_ffff]],
  [".BINDEC", "subq.l #8,sp; pea 4123456789", 0x64, [0x41, 0x2345_6789]],
  [".STRCMP", "clr.l -(sp); pea a; pea b", 0x68, [0xff]],
  [".STRCMP of others", "pea 1; pea a; pea c", 0x68, [0]],
])("%s answers on the stack", (_, pushes, code, expected) => {
  const names = expected.map((_, index) => `d${index}`);
  const pops = names.map((name) => `move.l (sp)+,${name}`).join(";");
  const data = "a: dc.b 1, 7; b: dc.b 1, 7; c: dc.b 2, 7, 7";
  expect(calls(`${pushes}; ${call(code)}; ${pops}`, { data }).read(...names)).toEqual(expected);
});

test(".BRD_ID points at the board's description", () => {
  const { read, memory } = calls(`clr.l -(sp); ${call(0x70)}; move.l (sp)+,a0`);
  const [packet] = read("a0");
  expect([memory(packet, 4), memory(packet + 12, 2), memory(packet + 0x50, 4)]).toEqual([
    "BDID",
    "\x01\x67",
    "2500",
  ]);
});

test.each([
  ["", 0x10, "call .DSKRD (0x0010) is not served by the simulator"],
  ["", 0x1234, "call 0x1234 is not served by the simulator"],
  ["pea 0x40000000", 0x23, "call .WRITE (0x0023) cannot read 0x40000000"],
  ["pea 0xff800000", 0x53, "call .RTC_RD (0x0053) cannot write 0xff800000"],
  ["pea 1; pea 2", 0x21, "call .OUTSTR (0x0021) was given a string that ends before it starts"],
  ["move.w #4,-(sp)", 0x62, "call .REDIR_O (0x0062) was given port 4, but the ports are 0 to 3"],
  ["pea 0x10", 0x60, "call .REDIR (0x0060) cannot make call .DSKRD (0x0010)"],
])("after %j, call %i stops the run at its trap", (pushes, code, reason) => {
  const { stop, read, at } = run(mvme167, `${pushes}; site: ${call(code)}`);
  expect([stop, read("pc")]).toEqual([{ kind: "halt", reason: `167Bug's ${reason}` }, [at("site")]]);
});

describe("a program", () => {
  test.each([0, 0x80, 0x400, 0x1_0000, 0x80_0000, 0x1ff_ffe0, 0xff80_0000, 0xffe0_0000])(
    "runs at %i",
    (origin) => {
      const { stop, text, read, at } = run(mvme167, HELLO, { origin });
      expect([stop, text, read("pc")]).toEqual([{ kind: "exit" }, "hi", [at("back")]]);
    },
  );

  test.each(Object.keys(m68kModels))("runs on %s", (model) => {
    const { stop, text } = run(withModel(mvme167, model), HELLO);
    expect([stop, text]).toEqual([{ kind: "exit" }, "hi"]);
  });

  test.each([
    ["in user mode", "lea 0x9000,a0; move.l a0,usp; move.w #0,sr"],
    ["on the master stack", "move.w #0x3700,sr; lea 0x9000,sp"],
    ["with a copy of the bus error vector in a table of its own", "move.l 0xffe00008,0xbc; movec d0,vbr"],
  ])("makes calls %s", (_, prologue) => {
    expect(run(mvme167, `${prologue}; ${HELLO}`).text).toBe("hi");
  });

  test("with vectors at 0 keeps its stack and handlers, and gains trap #15", () => {
    const source = `dc.l 0x8000, start; .org 0x10; dc.l handler; .org 0x400; start: move.l sp,d0; illegal; handler: ${HELLO}`;
    const { text, read } = run(mvme167, source, { origin: 0 });
    expect([text, read("d0")]).toEqual(["hi", [0x8000]]);
  });

  test.each([
    ["illegal", 4],
    ["tst.l 0x40000000", 2],
    ["trap #3", 35],
  ])("that does not handle `%s` stops there", (instruction, vector) => {
    const { stop, at } = run(mvme167, `nop; site: ${instruction}`);
    expect(stop).toMatchObject({
      reason: "the program has no handler for a trap",
      fault: { vector, pc: at("site") },
    });
  });

  test("that leaves the monitor no room is refused", () => {
    const image = imageOf("nop", 0);
    const segments = [{ ...image.segments[0], size: TOP }];
    expect(() => createMachine(withModel(mvme167, "mc68010")).load({ ...image, segments })).toThrow(
      /no room for 167Bug/,
    );
  });
});

test("RTEMS that was linked for all 4 GiB gets the DRAM as its work area", () => {
  const source = `move.l end,d0; ${RETURN}; .ascii "RTEMS "; dc.l 0x5000, 0x5000; end: dc.l 0xffffffff`;
  const huge = (image) => ({ ...image, segments: [{ ...image.segments[0], size: 0xffff_ffff }] });
  expect(run(mvme167, source, { origin: 0, change: huge }).read("d0")).toEqual([TOP]);
  const inPieces = ({ segments: [{ data }], ...image }) => ({
    ...image,
    segments: [
      [0, 16],
      [16, data.length],
    ].map(([address, end]) => ({ address, data: data.slice(address, end), size: end - address })),
  });
  expect(run(mvme167, source, { origin: 0, change: inPieces }).read("d0")).toEqual([TOP]);
  const other = source.replace("RTEMS", "OTHER");
  expect(run(mvme167, other, { origin: 0 }).read("d0")).toEqual([0xffff_ffff]);
  expect(() => run(mvme167, other, { origin: 0, change: huge })).toThrow(/outside the memory of mvme167/);
});

test("the note on such an image warns of the scheduler only if it has the faulty search", () => {
  const noteOn = (code) =>
    mvme167.firmware.adapt(imageOf(`${code}; .ascii "RTEMS "; dc.l 0x5000, 0x5000, 0xffffffff`, 0), mvme167)
      .note;
  expect(noteOn("bfffo (a0){0:16},d0")).toMatch(/4 GiB.*ends at 0x02000000$/);
  expect(noteOn("bfffo (a0){0:16},d0; bfffo (a0){0:16},d1")).toMatch(/CONFIGURE_SCHEDULER_SIMPLE/);
});
