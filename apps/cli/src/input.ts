import { fstatSync, readSync, statSync } from "node:fs";
import type { SerialPort } from "@rtems/machine";

/** Standard input on its way to the guest's console. */
export interface Input {
  /** Whether more may come. */
  readonly isOpen: boolean;
  /** Tops up what the guest has yet to read. */
  refill(): void;
  close(): void;
}

/** How far reading runs ahead of the guest: far more than it can take between two refills. */
const READ_AHEAD = 64 * 1024;
const CTRL_C = 0x03;
const CARRIAGE_RETURN = 0x0d;
const LINE_FEED = 0x0a;

const NOTHING: Input = { isOpen: false, refill() {}, close() {} };

/** A file's bytes are always there in time, so a run that reads one repeats exactly. */
function fromFile(port: SerialPort): Input {
  const buffer = new Uint8Array(READ_AHEAD);
  const input = {
    isOpen: true,
    refill(): void {
      while (input.isOpen && port.unread < READ_AHEAD) {
        const length = readSync(0, buffer);
        port.write(buffer.subarray(0, length));
        input.isOpen = length > 0;
      }
    },
    close(): void {},
  };
  return input;
}

async function fromStream(port: SerialPort, interrupt: () => void): Promise<Input> {
  const { stdin } = process;
  const input = {
    isOpen: true,
    refill(): void {
      if (port.unread < READ_AHEAD) stdin.resume();
    },
    close(): void {
      if (stdin.isTTY && !stdin.destroyed) stdin.setRawMode(false);
      stdin.destroy();
    },
  };
  const end = (): void => {
    input.isOpen = false;
  };
  // The guest does its own echo and line editing, as it would over a serial line.
  if (stdin.isTTY) stdin.setRawMode(true);
  stdin.on("end", end).on("error", end);
  stdin.on("data", (data: Uint8Array) => {
    if (!stdin.isTTY) {
      port.write(data);
      if (port.unread >= READ_AHEAD) stdin.pause();
    } else if (data.includes(CTRL_C)) {
      interrupt();
    } else {
      port.write(data.map((byte) => (byte === CARRIAGE_RETURN ? LINE_FEED : byte)));
    }
  });
  // What is in a pipe already is read before the first instruction, so that it always arrives on the same cycle.
  for (let turn = 0; turn < 2; turn++) await new Promise(setImmediate);
  return input;
}

/** `interrupt` is called for Ctrl-C on a terminal, which raw mode turns from a signal into a byte. */
export async function connectInput(port: SerialPort, interrupt: () => void): Promise<Input> {
  const source = fstatSync(0);
  if (source.isFile()) return fromFile(port);
  const isNull =
    source.isCharacterDevice() && source.rdev === statSync("/dev/null", { throwIfNoEntry: false })?.rdev;
  return isNull || source.isDirectory() ? NOTHING : fromStream(port, interrupt);
}
