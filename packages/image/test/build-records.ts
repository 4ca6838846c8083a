function withChecksum(bytes: number[], sum: number): string {
  const checksum = bytes.reduce((rest, byte) => rest - byte, sum) & 0xff;
  return [...bytes, checksum].map((byte) => byte.toString(16).padStart(2, "0").toUpperCase()).join("");
}

/** `fields` is the address and then the data. */
export function sRecord(type: number, ...fields: number[]): string {
  return `S${type}${withChecksum([fields.length + 1, ...fields], 0xff)}`;
}

export function hexRecord(type: number, offset: number, ...data: number[]): string {
  return `:${withChecksum([data.length, offset >> 8, offset & 0xff, type, ...data], 0)}`;
}

export function textFile(...lines: string[]): Uint8Array {
  return new TextEncoder().encode(`${lines.join("\n")}\n`);
}
