import { createMachine } from "@rtems/machine";
import { assembleM68k, imageAt } from "@rtems/testing";
import { describe, expect, test } from "vitest";
import { boardWith, findCallOut, moduleOf } from "../test/rig.ts";
import { linkModule } from "./index.ts";

const code = Uint8Array.of(0x4e, 0x75, 0xff);
const slotsOf = ({ bytes }) =>
  Array.from({ length: 32 }, (_, n) => new DataView(bytes.buffer).getInt32(4 * n));

test("the call-out section holds offsets from its own start, and the module follows it", () => {
  const linked = linkModule(
    { kind: "ftest", code },
    { at: 0x2000, callOuts: { print_string: 0x1000, print_number: 0x3002 } },
  );
  expect(slotsOf(linked)).toEqual([-0x1000, 0x1002, ...Array(30).fill(0)]);
  expect([...linked.bytes.subarray(128)]).toEqual([...code, 0]);
  expect(linked.entries).toEqual({ main: 0x2080, unimplemented: 0x2088, enabled: 0x2090 });
});

test("the kernel modules have their entry points and call-outs where the manuals put them", () => {
  const isp = linkModule(
    { kind: "isp", code },
    { at: 0, callOuts: { isp_done: 0x500, dmem_write_long: 0x600 } },
  );
  expect(isp.entries).toMatchObject({ isp_unimp: 0x80, isp_cas_restart: 0xb8 });
  // By default, cas and cas2 go back into the module.
  expect(slotsOf(isp).slice(4, 7)).toEqual([0x500, 0x88, 0x90]);
  expect(slotsOf(isp).slice(26)).toEqual([0x600, 0, 0, 0, 0, 0]);
  for (const kind of ["fpsp", "pfpsp"] as const) {
    const fpsp = linkModule({ kind, code }, { at: 0, callOuts: { real_bsun: 0x500, fpsp_done: 0x600 } });
    expect(fpsp.entries).toMatchObject({ fpsp_snan: 0x80, fpsp_fline: 0xb0, fpsp_effadd: 0xc0 });
    expect([0, 12, 13].map((n) => slotsOf(fpsp)[n])).toEqual([0x500, 0x600, 0]);
  }
});

test("the libraries have no call-out section", () => {
  const { entries, bytes } = linkModule({ kind: "fplsp", code }, { at: 0x4000 });
  expect(entries).toMatchObject({ facoss: 0x4000, frems: 0x4168, fsinx: 0x41a8, fsubx: 0x4310 });
  expect(bytes[0]).toBe(0x4e);
  expect(linkModule({ kind: "ilsp", code }, { at: 0 }).entries).toMatchObject({
    imulu64: 0x18,
    cmp2_Dl: 0x48,
  });
});

test.each([
  [{ at: 1 }, "isp needs an even address below 4 GiB, not 0x00000001"],
  [{ at: 0xffff_fff0 }, "does not fit"],
  [{ at: 0, callOuts: { real_chk: -2 } }, "the call-out real_chk needs an even address below 4 GiB, not -2"],
  [{ at: 0, callOuts: { real_ovfl: 2 } }, "isp has no call-out real_ovfl"],
])("refuses %j", (options, message) => {
  expect(() => linkModule({ kind: "isp", code }, options)).toThrow(message);
});

test("a test module needs both of its call-outs", () => {
  expect(() => linkModule({ kind: "itest", code }, { at: 0, callOuts: { print_string: 2 } })).toThrow(
    "itest needs the call-out print_number",
  );
});

function call(module, callOuts = {}) {
  const linked = linkModule(module, { at: 0x2000, callOuts });
  const [entry] = Object.values(linked.entries);
  const caller = assembleM68k(`jsr ${entry}; stop #0x2700; .org 0x1100; move.l (4,sp),d7; rts`, 0x1000);
  const machine = createMachine(boardWith()).load(imageAt(0x1000, caller));
  linked.loadInto(machine);
  machine.run({ for: "1ms" });
  expect(machine.cpu.pc).toBe(0x100a);
  return machine;
}

test("a call-out is a function or guest code", () => {
  const source = `go: pea (text,pc); ${findCallOut(0)}; jsr (a5); move.l #42,(sp); ${findCallOut(4)}; jsr (a5)
    addq.l #4,sp; rts; text: .asciz "hello"`;
  const heard = [];
  const print = (value) => heard.push(value);
  call(moduleOf("itest", ["go"], source), { print_string: print, print_number: print });
  const machine = call(moduleOf("itest", ["go"], source), { print_string: print, print_number: 0x1100 });
  expect(heard).toEqual(["hello", 42, "hello"]);
  expect(machine.cpu.readRegister("d7")).toBe(42);
});

describe("by default,", () => {
  const using = (offset, before) =>
    call(
      moduleOf(
        "isp",
        ["go"],
        `go: move.l #0x81828384,0x8000; moveq #-1,d1; ${before}; ${findCallOut(offset)}; jmp (a5)`,
      ),
    );
  const results = ({ cpu }) => ["d0", "d1"].map((name) => cpu.readRegister(name));

  test.each([
    [0x54, 0x81],
    [0x4c, 0x8182],
    [0x5c, 0x8182_8384],
  ])("the call-out at %i reads memory, or reports that it cannot", (offset, value) => {
    expect(results(using(offset, "lea 0x8000,a0"))).toEqual([value, 0]);
    expect(results(using(offset, "lea 0x100000,a0"))[1]).toBe(1);
  });

  test("dmem_write_word writes only a word", () => {
    expect([...using(0x64, "lea 0x8000,a0; moveq #-1,d0").readMemory(0x8000, 3)]).toEqual([0xff, 0xff, 0x83]);
  });

  test.each([4, 3])("dmem_read copies %i bytes", (count) => {
    const machine = using(0x44, `lea 0x8000,a0; lea 0x9000,a1; moveq #${count},d0`);
    expect([...machine.readMemory(0x9000, 4)]).toEqual([0x81, 0x82, 0x83, count === 4 ? 0x84 : 0]);
    expect(results(machine)[1]).toBe(0);
  });

  test("real_lock_page gives a fault status where there is no memory", () => {
    expect(results(using(0x1c, "lea 0x8001,a0"))[0]).toBe(0);
    expect(results(using(0x1c, "lea 0x100001,a0; moveq #0,d0"))[0]).toBe(0x0101_0001);
  });
});
