import type { Board, Hardware } from "@rtems/machine";
import { type DeviceRegisters, deviceRegisters, type InterruptControllerDriver } from "@rtems/score";
import { NON_MASKABLE_LEVEL } from "../levels.ts";
import { Cd2401Register } from "../mvme167/cd2401.ts";
import { ChannelRegister } from "../mvme167/cd2401-channel.ts";
import { TickControl } from "../mvme167/tick-timer.ts";
import { VME_MASTER_ENABLE, Vmechip2Register, Vmechip2Source } from "../mvme167/vmechip2.ts";
import { changeBits, type Drivers, isWithin } from "./drivers.ts";

const { software, timer1 } = Vmechip2Source;
const LAST_SOURCE = 31;
/** Those below are the VMEbus's, whose vectors the chip does not know. */
const LINES = Array.from({ length: LAST_SOURCE + 1 - software }, (_, index) => software + index);
/** As in RTEMS's BSP. */
const CLOCK_LEVEL = 6;
const CONSOLE_CHANNEL = 1;

/** Software interrupt n has level n, except that the first has level 1. */
const usualLevel = (line: number): number =>
  isWithin(line, software, software + NON_MASKABLE_LEVEL) ? Math.max(1, line - software) : CLOCK_LEVEL;

/** The last eight sources take the first digit of their vectors from the upper base, and the rest from the lower. */
const vectorFrom = (bases: number, line: number): number =>
  ((line >= timer1 ? bases : bases << 4) & 0xf0) | (line & 0xf);

/** A line is a bit of the VMEchip2's local interrupter. */
function interruptController(chip: DeviceRegisters): InterruptControllerDriver {
  const { status, enable, softwareSet, clear, levels, vectorBases, ioControl } = Vmechip2Register;
  const clearLine = (line: number): void => chip.write(clear, 2 ** line);
  const giveLevel = (line: number): void => {
    const [offset, shift] = [levels + 4 * ((LAST_SOURCE - line) >> 3), 4 * (line & 7)];
    if (((chip.read(offset) >> shift) & NON_MASKABLE_LEVEL) === 0)
      changeBits(chip, offset, usualLevel(line) << shift, true);
    chip.write(ioControl, chip.read(ioControl, 1) | VME_MASTER_ENABLE, 1);
  };
  return {
    vectorOf: (line) => (LINES.includes(line) ? vectorFrom(chip.read(vectorBases, 1), line) : undefined),
    isEnabled: (line) => (chip.read(enable) & (1 << line)) !== 0,
    setEnabled(line, enabled) {
      if (enabled) giveLevel(line);
      changeBits(chip, enable, 1 << line, enabled);
      return true;
    },
    isPending: (line) => (chip.read(status) & (1 << line)) !== 0,
    raise: (line) => chip.write(softwareSet, 2 ** line),
    canRaise: (line) => line <= software + NON_MASKABLE_LEVEL,
    clear: clearLine,
    acknowledge(vector) {
      const bases = chip.read(vectorBases, 1);
      const line = LINES.find((each) => vectorFrom(bases, each) === vector);
      if (line !== undefined) clearLine(line);
    },
  };
}

export function mvme167Drivers(hardware: Hardware, board: Board): Drivers {
  const chip = deviceRegisters(hardware, board, "vmechip2");
  const serial = deviceRegisters(hardware, board, "cd2401");
  /** The program may be in the middle of working another channel. */
  function onConsole<Result>(action: () => Result): Result {
    const channel = serial.read(Cd2401Register.channelAccess, 1);
    serial.write(Cd2401Register.channelAccess, CONSOLE_CHANNEL, 1);
    const result = action();
    serial.write(Cd2401Register.channelAccess, channel, 1);
    return result;
  }
  const { data, receiveCount } = ChannelRegister;
  return {
    console: {
      write: (byte) => onConsole(() => serial.write(data, byte, 1)),
      read: () => onConsole(() => (serial.read(receiveCount, 1) > 0 ? serial.read(data, 1) : undefined)),
    },
    clock: {
      line: timer1,
      // 167Bug has set the prescaler to step once a microsecond.
      start(microsecondsPerTick) {
        chip.write(Vmechip2Register.compare1, microsecondsPerTick);
        chip.write(Vmechip2Register.counter1, 0);
        chip.write(Vmechip2Register.timerControl1, TickControl.enable | TickControl.clearOnCompare, 1);
      },
    },
    interrupts: interruptController(chip),
  };
}
