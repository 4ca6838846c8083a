import type { Board, Hardware } from "@rtems/machine";
import { type DeviceRegisters, deviceRegisters, type InterruptControllerDriver } from "@rtems/score";
import { DmaTimerMode, DmaTimerRegister, REFERENCE_EVENT } from "../uc5282/dma-timer.ts";
import { INTC_LEVEL_SHIFT, INTC_SOURCES, IntcRegister } from "../uc5282/intc.ts";
import { ColdFireUartRegister, ColdFireUartStatus } from "../uc5282/uart.ts";
import { Mcf5282Line } from "../uc5282/uc5282.ts";
import { changeBits, type Drivers, isWithin } from "./drivers.ts";

const FIRST_VECTOR = 64;
/** For a source whose level the program has not set. */
const USUAL_LEVEL = 4;
/** A PIT's 16 bits cannot count every length of tick exactly. RTEMS's BSP also keeps DMA timer 3 for itself. */
const CLOCK_LINE = Mcf5282Line.dmaTimer + 3;

/** Lines 1 to 63 are the sources of the first controller, and 65 to 127 those of the second. */
class InterruptControllers implements InterruptControllerDriver {
  /** The mask does not hold back a forced request, so a line is forced only while it is also enabled. */
  private readonly raised = new Set<number>();

  constructor(
    private readonly controllers: readonly DeviceRegisters[],
    private readonly clock: DeviceRegisters,
  ) {}

  vectorOf(line: number): number | undefined {
    return isWithin(line, 1, 2 * INTC_SOURCES - 1) && line !== INTC_SOURCES ? FIRST_VECTOR + line : undefined;
  }

  isEnabled(line: number): boolean {
    return !this.isSet(IntcRegister.mask, line);
  }

  setEnabled(line: number, enabled: boolean): boolean {
    const [controller, control] = [this.controllerOf(line), IntcRegister.controls + (line % INTC_SOURCES)];
    if (enabled && controller.read(control, 1) >> INTC_LEVEL_SHIFT === 0)
      controller.write(control, USUAL_LEVEL << INTC_LEVEL_SHIFT, 1);
    this.change(IntcRegister.mask, line, !enabled);
    this.force(line);
    return true;
  }

  isPending(line: number): boolean {
    return this.raised.has(line) || this.isSet(IntcRegister.pending, line);
  }

  raise(line: number): void {
    this.raised.add(line);
    this.force(line);
  }

  /** Any other device's request lasts until its own handler ends it. */
  clear(line: number): void {
    if (this.raised.delete(line)) this.force(line);
    if (line === CLOCK_LINE) this.clock.write(DmaTimerRegister.events, REFERENCE_EVENT, 1);
  }

  acknowledge(vector: number): void {
    this.clear(vector - FIRST_VECTOR);
  }

  private force(line: number): void {
    this.change(IntcRegister.force, line, this.raised.has(line) && this.isEnabled(line));
  }

  private controllerOf(line: number): DeviceRegisters {
    return this.controllers[Math.floor(line / INTC_SOURCES)] as DeviceRegisters;
  }

  private isSet(pair: number, line: number): boolean {
    return (this.controllerOf(line).read(halfOf(pair, line)) & (1 << (line % 32))) !== 0;
  }

  private change(pair: number, line: number, isSet: boolean): void {
    changeBits(this.controllerOf(line), halfOf(pair, line), 1 << (line % 32), isSet);
  }
}

const halfOf = (pair: number, line: number): number => (line % INTC_SOURCES < 32 ? pair + 4 : pair);

export function uC5282Drivers(hardware: Hardware, board: Board): Drivers {
  const uart = deviceRegisters(hardware, board, "console");
  const timer = deviceRegisters(hardware, board, "dtim3");
  const controllers = ["intc0", "intc1"].map((name) => deviceRegisters(hardware, board, name));
  const { data, status } = ColdFireUartRegister;
  return {
    console: {
      write: (byte) => uart.write(data, byte, 1),
      read: () => (uart.read(status, 1) & ColdFireUartStatus.received ? uart.read(data, 1) : undefined),
    },
    clock: {
      line: CLOCK_LINE,
      start(microsecondsPerTick) {
        const { enable, systemClock, restart, referenceInterrupt } = DmaTimerMode;
        const cycles = Math.round((microsecondsPerTick * hardware.clock.frequency) / 1e6);
        timer.write(DmaTimerRegister.reference, cycles - 1);
        timer.write(DmaTimerRegister.mode, enable | systemClock | restart | referenceInterrupt, 2);
      },
    },
    interrupts: new InterruptControllers(controllers, timer),
  };
}
