/** A wire from a device to the interrupt controller. */
export interface InterruptLine {
  raise(): void;
  lower(): void;
  /** Raises and lowers at once, for a controller that latches requests. */
  pulse(): void;
}

export interface InterruptController {
  /** A line has changed. One that several devices share is high while any of them holds it. */
  setLine(line: number, high: boolean): void;
  /** The processor is taking an interrupt at this level. */
  acknowledge(level: number): void;
}

/** Connects the devices' lines to the board's controller, whichever is made first. */
export class InterruptWiring {
  controller: InterruptController | undefined;
  private readonly drivers = new Map<number, number>();

  line(number: number): InterruptLine {
    let high = false;
    const drive = (level: boolean): void => {
      if (level === high) return;
      high = level;
      const drivers = (this.drivers.get(number) ?? 0) + (level ? 1 : -1);
      this.drivers.set(number, drivers);
      this.controller?.setLine(number, drivers > 0);
    };
    return {
      raise: () => drive(true),
      lower: () => drive(false),
      pulse: () => {
        drive(true);
        drive(false);
      },
    };
  }
}
