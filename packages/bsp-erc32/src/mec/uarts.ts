import type { DeviceContext, SerialLine, Timer } from "@rtems/machine";
import { Interrupt, type MecInterrupts } from "./interrupts.ts";
import type { MecRegisters } from "./register.ts";

/** One channel's half of the status register. A data register shows the same bits above the character. */
export const UartStatus = { dataReady: 1, sendRegisterEmpty: 2, holdingRegisterEmpty: 4 } as const;

/** A character is sent at once, so the transmitter is always empty; none is ever lost or damaged. */
class Channel {
  private readonly line: SerialLine;
  private readonly reminder: Timer;

  constructor(
    context: DeviceContext,
    port: string,
    private readonly interrupts: MecInterrupts,
    private readonly level: number,
  ) {
    const { clock } = context;
    const announce = (): void => {
      if (this.line.hasByte) interrupts.request(level);
    };
    this.line = context.serialPort(port, announce);
    this.reminder = clock.timer(announce);
    // Input waits for the guest instead of overrunning, so no later byte would make up for a lost request.
    // One is lost if its byte came before the driver, or just before the driver's handler cleared the level.
    interrupts.watch(level, {
      unmasked: announce,
      cleared: () => {
        if (this.line.hasByte && !this.reminder.isSet)
          this.reminder.setAt(clock.now + this.line.characterTime);
      },
    });
  }

  get status(): number {
    const empty = UartStatus.sendRegisterEmpty | UartStatus.holdingRegisterEmpty;
    return this.line.hasByte ? empty | UartStatus.dataReady : empty;
  }

  register(offset: number): MecRegisters[string] {
    return {
      offset,
      reserved: ~0xff,
      isPrivileged: true,
      read: () => {
        this.reminder.cancel();
        return (this.status << 8) | this.line.receive();
      },
      write: (value) => {
        this.line.transmit(value & 0xff);
        this.interrupts.request(this.level);
      },
    };
  }
}

/** UART A is the serial port `console`, and UART B is `uartB`. */
export function uartRegisters(context: DeviceContext, interrupts: MecInterrupts): MecRegisters {
  const a = new Channel(context, "console", interrupts, Interrupt.uartA);
  const b = new Channel(context, "uartB", interrupts, Interrupt.uartB);
  return {
    uartA: a.register(0xe0),
    uartB: b.register(0xe4),
    // A write clears the error bits, and no error can have happened.
    uartStatus: {
      offset: 0xe8,
      reserved: 0xff00_ff00,
      read: () => (b.status << 16) | a.status,
      write: () => {},
    },
  };
}
