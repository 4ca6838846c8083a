import { interruptVector, sparcPort } from "@rtems/cpu-sparc/port";
import type { Board } from "@rtems/machine";
import {
  type BoardDrivers,
  type BoardSupport,
  type BoundPort,
  type DeviceRegisters,
  deviceRegisters,
  type InterruptControllerDriver,
  mainMemory,
} from "@rtems/score";
import { erc32 } from "./erc32.ts";
import { Control } from "./mec/errors.ts";
import { INTERRUPT_TEST, Interrupt } from "./mec/interrupts.ts";
import { TimerControl } from "./mec/timers.ts";
import { UartStatus } from "./mec/uarts.ts";

const Mec = {
  control: 0x00,
  powerDown: 0x08,
  interruptPending: 0x48,
  interruptMask: 0x4c,
  interruptClear: 0x50,
  interruptForce: 0x54,
  realTimeClockCounter: 0x80,
  timerControl: 0x98,
  testControl: 0xd0,
  uartA: 0xe0,
  uartStatus: 0xe8,
} as const;

const TIMER_SHIFTS = { General_Purpose_Timer: 0, Real_Time_Clock_Timer: 8 } as const;
type TimerName = keyof typeof TIMER_SHIFTS;
const TIMER_NAMES = Object.keys(TIMER_SHIFTS) as TimerName[];

/**
 * The two timers share one control register that cannot be read. Its copy here lets each be set as
 * if it had a register of its own. The load bits act once, and are not kept.
 */
class TimerControlMirror {
  private mirror = 0;

  constructor(private readonly mec: DeviceRegisters) {}

  get(timer: TimerName): number {
    return (this.mirror >> TIMER_SHIFTS[timer]) & 0xf;
  }

  set(timer: TimerName, value: number): undefined {
    const shift = TIMER_SHIFTS[timer];
    const other = this.mirror & ~(0xf << shift);
    this.mirror = other | ((value & (TimerControl.reloadAtZero | TimerControl.enable)) << shift);
    this.mec.write(Mec.timerControl, other | ((value & 0xf) << shift));
  }
}

function interruptController(mec: DeviceRegisters): InterruptControllerDriver {
  const change = (offset: number, bits: number, isSet: boolean): void =>
    mec.write(offset, isSet ? mec.read(offset) | bits : mec.read(offset) & ~bits);
  return {
    vectorOf: interruptVector,
    isEnabled: (line) => (mec.read(Mec.interruptMask) & (1 << line)) === 0,
    setEnabled(line, enabled) {
      if (line === Interrupt.watchdog) return enabled;
      change(Mec.interruptMask, 1 << line, !enabled);
      return true;
    },
    isPending: (line) =>
      ((mec.read(Mec.interruptPending) | mec.read(Mec.interruptForce)) & (1 << line)) !== 0,
    raise(line) {
      change(Mec.testControl, INTERRUPT_TEST, true);
      change(Mec.interruptForce, 1 << line, true);
    },
    clear(line) {
      mec.write(Mec.interruptClear, 1 << line);
      change(Mec.interruptForce, 1 << line, false);
    },
  };
}

function drivers(mec: DeviceRegisters, port: BoundPort, hasLowPowerMode: boolean): BoardDrivers {
  const timers = new TimerControlMirror(mec);
  return {
    console: {
      write: (byte) => mec.write(Mec.uartA, byte),
      read: () => (mec.read(Mec.uartStatus) & UartStatus.dataReady ? mec.read(Mec.uartA) & 0xff : undefined),
    },
    clock: {
      line: Interrupt.realTimeClock,
      // The loader has set the scaler to step once a microsecond.
      start(microsecondsPerTick) {
        mec.write(Mec.realTimeClockCounter, microsecondsPerTick - 1);
        timers.set(
          "Real_Time_Clock_Timer",
          Object.values(TimerControl).reduce((all: number, bit) => all | bit, 0),
        );
      },
    },
    interrupts: interruptController(mec),
    idle() {
      if (hasLowPowerMode && mec.read(Mec.control) & Control.powerDownEnable) mec.write(Mec.powerDown, 0);
      else port.idle();
    },
    services: Object.fromEntries(
      TIMER_NAMES.flatMap((timer) => [
        [`_ERC32_Get_${timer}_Control`, () => timers.get(timer)],
        [`_ERC32_Set_${timer}_Control`, (value: number) => timers.set(timer, value)],
      ]),
    ),
  };
}

/** The executive's BSP for the ERC32, or for a board that extends it. */
export function erc32Support(board: Board = erc32): BoardSupport {
  const port = sparcPort(board.cpu);
  return {
    board,
    port,
    ram: mainMemory(board),
    files: { includes: [new URL("../guest/include", import.meta.url)] },
    serviceNames: TIMER_NAMES.flatMap((timer) => [
      `_ERC32_Get_${timer}_Control`,
      `_ERC32_Set_${timer}_Control`,
    ]),
    attach: (hardware, bound) =>
      drivers(
        deviceRegisters(hardware, board, "mec"),
        bound,
        port.model.features.SPARC_HAS_LOW_POWER_MODE === 1,
      ),
  };
}
