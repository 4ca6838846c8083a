import { expect, test } from "vitest";
import { device, IO, imageOf, memory, probeOf, RAM, socket, withDevice } from "../test/boards.ts";
import { boardsFor, defineBoard, findMisfit } from "./index.ts";

const inRom = imageOf(0, [0, [1, 0, 0, 0, 0, 0, 0, 0]]);
const inRam = imageOf(RAM, [RAM, [1]]);

function withFirmware(firmware) {
  const starts = [];
  const part = {};
  const devices = { part: device(IO, (context) => void Object.assign(part, context)) };
  const probe = probeOf({
    devices,
    firmware: { start: ({ isLoaded }) => starts.push(isLoaded), ...firmware },
  });
  return { probe, machine: probe.machine, starts, part };
}

test("firmware starts after each load and each reset by the guest", () => {
  const { machine, starts, part } = withFirmware();
  machine.load(inRam).load(inRom);
  part.requestReset("watchdog");
  machine.run();
  expect(starts).toEqual([true, false, false]);
});

test("it can have a program at the reset address entered, and a reset then ends the run", () => {
  const { probe, machine, starts, part } = withFirmware({ bootsFromReset: () => false });
  machine.load(inRom);
  part.requestReset("software");
  expect([starts, probe.cpu.stackTop]).toEqual([[true], 0x2_0000]);
  expect(machine.run()).toEqual({
    kind: "halt",
    reason: "a software reset took the board back to its loader",
  });
});

test("it can adapt an image that would not fit", () => {
  const stray = imageOf(IO, [IO, [1]]);
  const { machine } = withFirmware({ adapt: () => ({ image: inRam, note: "moved" }) });
  expect([findMisfit(machine.board, stray), machine.load(stray).image]).toEqual([undefined, inRam]);
});

test("it is told of a serial port that the board lacks", () => {
  const { machine } = withFirmware({ start: ({ serialLine }) => serialLine("tty") });
  expect(() => machine.load(inRam)).toThrow('Board bench: no serial port is named "tty"');
});

test("a board that recognises an image is preferred to others that it fits", () => {
  const plain = defineBoard({ cpu: socket, memory });
  const keen = defineBoard({ ...plain, firmware: { recognizes: (image) => image !== inRom } });
  const suited = [inRam, inRom, imageOf(IO, [IO, [1]])].map((image) => boardsFor([plain, keen], image));
  expect(suited).toEqual([[keen], [plain, keen], []]);
});

test.each([
  ["a cycle", 500, undefined, 500],
  ["an earlier timer", 500, 300, 300],
  ["a timer", undefined, 700, 700],
])("host code can hold the processor until %s", (_, until, timer, resumed) => {
  const { probe, context } = withDevice();
  const { machine, cpu } = probe;
  if (timer) context.clock.timer(() => {}).setAt(timer);
  cpu.program.push(
    () => machine.hardware.awaitEvent(until),
    () => machine.pause(),
  );
  machine.run({ for: { cycles: 100 } });
  expect([machine.run(), machine.cycles]).toEqual([{ kind: "paused" }, resumed + 1]);
});

test("with nothing to wait for it is asleep, until a load", () => {
  const { machine, cpu } = probeOf();
  cpu.program.push(
    () => machine.hardware.awaitEvent(),
    () => machine.hardware.exit(),
  );
  expect([machine.run(), machine.isAsleep]).toEqual([{ kind: "asleep" }, true]);
  expect(machine.load(inRam).run()).toEqual({ kind: "exit" });
});
