import { readFileSync } from "node:fs";
import { erc32Support } from "@rtems/bsp-erc32/support";
import { createApplication } from "@rtems/classic";
import { readExecutiveHeader, readImage } from "@rtems/image";
import { expect, test } from "vitest";
import { pathOf } from "../src/targets.ts";
import { CLEAN_EXIT } from "./system.ts";

const frozen = () => readFileSync(pathOf("frozen/interface-1.elf"));

test("an executable of interface version 1 still runs", () => {
  const executable = readImage(frozen());
  const { machine } = createApplication(erc32Support(), { executable });
  expect(readExecutiveHeader(executable).version).toBe(1);
  expect(machine.run({ for: "10s" })).toEqual(CLEAN_EXIT);
  expect(machine.console.text.split("\r\n")).toEqual([
    "predriver",
    "driver",
    "second timer: RTEMS_TOO_MANY",
    "ping at tick 30, calls 41",
    "terminate 0a010002",
    "events 8 on day 29, calls 40",
    "",
  ]);
});

test("one of a later version is refused", () => {
  const executable = frozen();
  executable.writeUInt32BE(1000, executable.indexOf("RTEMSSIM") + 8);
  expect(() => createApplication(erc32Support(), { executable })).toThrow("needs version 1000");
});

test("its interrupt stack cannot be resized by an option", () => {
  const options = { executable: frozen(), cpuTable: { interruptStackSize: 8192 } };
  expect(() => createApplication(erc32Support(), options)).toThrow("CONFIGURE_INTERRUPT_STACK_SIZE");
});
