import type { Clock, Timer } from "./clock.ts";
import type { Duration } from "./units.ts";

/** The host's end of a UART. */
export interface SerialPort {
  /** What the guest has sent, as UTF-8. Of a long output, at least the last 4 MiB are kept. */
  readonly text: string;
  /** How many of the bytes written the guest has yet to read. */
  readonly unread: number;
  /** Queues input. None is lost: each byte is offered one character time after the last was read. */
  write(data: string | Uint8Array): void;
  /** Hands over output in chunks, all of it by the time `run` returns. Returns a function that unsubscribes. */
  onData(listener: (data: Uint8Array) => void): () => void;
  /**
   * Runs the machine until the guest has sent `expected`, and no further. Each wait searches from
   * the end of the last one's match. Rejects, saying why, if time runs out or the guest stops.
   */
  waitFor(expected: string, options: { readonly within: Duration }): Promise<void>;
}

/** A UART's end of its port. */
export interface SerialLine {
  transmit(byte: number): void;
  /** Whether a received byte is waiting. */
  readonly hasByte: boolean;
  /** Takes the waiting byte. With none waiting, it repeats the last, as a data register does. */
  receive(): number;
  /** The cycles that one character takes to arrive. */
  readonly characterTime: number;
}

/** Runs the machine for a wait, and says what ended the run. */
export interface Runner {
  pause(): void;
  runFor(duration: Duration): string;
}

const KEPT_BYTES = 4 * 2 ** 20;
const CHUNK_BYTES = 64 * 2 ** 10;
/** Ten bits a character at 115,200 baud. */
const CHARACTERS_A_SECOND = 11_520;

export class Serial implements SerialPort, SerialLine {
  hasByte = false;
  private output = new Uint8Array(1024);
  private length = 0;
  private delivered = 0;
  private searchFrom = 0;
  private afterByte: (() => void) | undefined;
  private readonly listeners = new Set<(data: Uint8Array) => void>();
  private readonly input: Uint8Array[] = [];
  private inputOffset = 0;
  private lastByte = 0;
  private readonly arrival: Timer;

  constructor(
    private readonly clock: Clock,
    private readonly runner: Runner,
    onByte: () => void,
  ) {
    this.arrival = clock.timer(() => {
      this.hasByte = true;
      onByte();
    });
  }

  get characterTime(): number {
    return this.clock.frequency / CHARACTERS_A_SECOND;
  }

  get text(): string {
    return new TextDecoder().decode(this.output.subarray(0, this.length));
  }

  get unread(): number {
    return this.input.reduce((sum, chunk) => sum + chunk.length, -this.inputOffset) || 0;
  }

  write(data: string | Uint8Array): void {
    if (data.length === 0) return;
    this.input.push(typeof data === "string" ? new TextEncoder().encode(data) : Uint8Array.from(data));
    if (!this.hasByte && !this.arrival.isSet) this.offerNextByte();
  }

  onData(listener: (data: Uint8Array) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  async waitFor(expected: string, { within }: { readonly within: Duration }): Promise<void> {
    const bytes = new TextEncoder().encode(expected);
    const matchEndsAt = (end: number): boolean => {
      const start = end - bytes.length;
      const matches = start >= this.searchFrom && bytes.every((byte, i) => this.output[start + i] === byte);
      if (matches) this.searchFrom = end;
      return matches;
    };
    for (let end = this.searchFrom; end <= this.length; end++) if (matchEndsAt(end)) return;
    let found = false;
    this.afterByte = () => {
      found ||= matchEndsAt(this.length);
      if (found) this.runner.pause();
    };
    try {
      const ending = this.runner.runFor(within);
      const sent = JSON.stringify(this.text.slice(-200));
      if (!found)
        throw new Error(
          `The guest did not send ${JSON.stringify(expected)}: ${ending}. Its output ends ${sent}`,
        );
    } finally {
      this.afterByte = undefined;
    }
  }

  transmit(byte: number): void {
    if (this.length === this.output.length) this.makeRoom();
    this.output[this.length++] = byte;
    if (this.length - this.delivered >= CHUNK_BYTES) this.flush();
    this.afterByte?.();
  }

  receive(): number {
    const chunk = this.input[0];
    if (!this.hasByte || chunk === undefined) return this.lastByte;
    this.lastByte = chunk[this.inputOffset++] as number;
    if (this.inputOffset === chunk.length) {
      this.input.shift();
      this.inputOffset = 0;
    }
    this.hasByte = false;
    if (this.input.length > 0) this.offerNextByte();
    return this.lastByte;
  }

  flush(): void {
    if (this.delivered === this.length) return;
    const data = this.output.slice(this.delivered, this.length);
    this.delivered = this.length;
    for (const listener of this.listeners) listener(data);
  }

  private offerNextByte(): void {
    this.arrival.setAt(this.clock.now + this.characterTime);
  }

  private makeRoom(): void {
    const dropped = this.length >= 2 * KEPT_BYTES ? this.length - KEPT_BYTES : 0;
    const output = new Uint8Array(2 * (this.length - dropped));
    output.set(this.output.subarray(dropped));
    this.output = output;
    this.length -= dropped;
    this.delivered -= dropped;
    this.searchFrom = Math.max(0, this.searchFrom - dropped);
  }
}
