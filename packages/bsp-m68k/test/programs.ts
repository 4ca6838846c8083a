import { m68k } from "@rtems/cpu-m68k";
import { createMachine } from "@rtems/machine";
import { assembleM68kWithLabels, imageAt, Probe } from "@rtems/testing";

export const withModel = (board, model) => ({ ...board, cpu: m68k({ model, clock: board.cpu.frequency }) });

/** Assembly as an image whose symbols are its labels. */
export function imageOf(source, origin) {
  const { bytes, labels } = assembleM68kWithLabels(source, origin);
  const places = [...labels].sort(([, a], [, b]) => b - a);
  const symbols = {
    addressOf: (name) => labels.get(name),
    locate(address) {
      const [name, at] = places.find(([, at]) => at <= address) ?? [];
      return name && { name, offset: address - at };
    },
  };
  return { ...imageAt(origin, bytes), symbols };
}

export const stripped = (image) => ({ ...image, symbols: imageAt(0, new Uint8Array(1)).symbols });

/** Runs a program until it stops or can only wait for more input. */
export function run(board, source, { origin = 0x4_0000, input = "", change = (image) => image } = {}) {
  const image = imageOf(source, origin);
  const machine = createMachine(board).load(change(image));
  machine.console.write(input);
  const stop = machine.run();
  const at = image.symbols.addressOf;
  return {
    machine,
    stop,
    at,
    text: machine.console.text,
    read: (...names) => names.map((name) => machine.cpu.readRegister(name)),
    memory: (address, length) => String.fromCharCode(...machine.readMemory(address, length)),
  };
}

/** A board's devices as its loader leaves them. */
export const probeOf = (board) => new Probe(board).startAt(0x4_0000);

/** Acknowledges the interrupt that is requested, and returns its level and vector. */
export function take(probe) {
  const level = probe.cpu.interruptLevel;
  return level === 0 ? undefined : [level, probe.cpu.context.acknowledge(level)];
}

/** Adds a device that has only an interrupt line, which the test drives. */
export function withWire(board, number, giveVector) {
  const wire = {};
  const create = (context) => {
    wire.line = context.interruptLine(number, giveVector);
    return { read: () => 0, write: () => undefined };
  };
  const probe = probeOf({
    ...board,
    devices: { ...board.devices, wire: { at: 0x3000_0000, size: 4, create } },
  });
  return { probe, line: wire.line };
}

/** More cycles than a character takes to arrive on any of the boards. */
export const CHARACTER = 6000;
