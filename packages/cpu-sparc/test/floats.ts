/** The FSR's fields (V8 manual, 4.4) and some numbers, for the tests of the FPU. */

export const [NV, OF, UF, DZ, NX] = [16, 8, 4, 2, 1];
export const RD = { nearest: 0, zero: 1 << 30, up: 2 << 30, down: 3 << 30 } as const;
export const tem = (exceptions: number): number => exceptions << 23;
export const aexc = (exceptions: number): number => exceptions << 5;

export const fsrFields = (fsr: number): Record<"ftt" | "qne" | "fcc" | "aexc" | "cexc", number> => ({
  ftt: (fsr >> 14) & 7,
  qne: (fsr >> 13) & 1,
  fcc: (fsr >> 10) & 3,
  aexc: (fsr >> 5) & 31,
  cexc: fsr & 31,
});

export const Ftt = { ieee: 1, unimplemented: 3, sequenceError: 4, invalidRegister: 6 } as const;

export const single = (value: number): number => new Uint32Array(Float32Array.of(value).buffer)[0] as number;

/** The pair of registers that starts at `f[number]`, holding a double. */
export function double(number: number, value: number): Record<string, number> {
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, value);
  return { [`f${number}`]: view.getUint32(0), [`f${number + 1}`]: view.getUint32(4) };
}

export const Single = {
  largest: 0x7f7f_ffff,
  smallestNormal: 0x0080_0000,
  infinity: 0x7f80_0000,
  defaultNaN: 0x7fff_ffff,
  quietNaN: 0x7fc0_0001,
  signalingNaN: 0x7f80_0002,
  sign: 0x8000_0000,
} as const;
