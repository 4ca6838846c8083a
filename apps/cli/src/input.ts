import { fstatSync, readFileSync, readSync, statSync } from "node:fs";
import type { SerialPort } from "@rtems/machine";
import { CommandError, describeSystemError } from "./failure.ts";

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

function readInput(buffer: Uint8Array): number {
  try {
    return readSync(0, buffer);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    // `nohup` leaves an input that is open only for writing, to say that there is none.
    if (code === "EBADF") return 0;
    throw new CommandError(`cannot read the input: ${describeSystemError(error)}`);
  }
}

/**
 * Whether another job has the terminal, as under `timeout` or `&`. The system stops a process that
 * then reads it or changes its mode. Only Linux tells, in the fields `pgrp` and `tpgid` of proc(5).
 */
function isInBackground(): boolean {
  try {
    const status = readFileSync("/proc/self/stat", "latin1");
    const [, , group, , , foreground] = status.slice(status.lastIndexOf(")") + 2).split(" ");
    return Number(foreground) > 0 && foreground !== group;
  } catch {
    return false;
  }
}

/** A file's bytes are always there in time, so a run that reads one repeats exactly. */
function fromFile(port: SerialPort): Input {
  const buffer = new Uint8Array(READ_AHEAD);
  const input = {
    isOpen: true,
    refill(): void {
      while (input.isOpen && port.unread < READ_AHEAD) {
        const length = readInput(buffer);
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
  if (isNull || source.isDirectory() || (process.stdin.isTTY && isInBackground())) return NOTHING;
  return fromStream(port, interrupt);
}
