import { alignUp, type GuestMemory } from "./guest-memory.ts";
import type { TlsLayout } from "./port.ts";

/** A program's `.tdata` and `.tbss`, from its linker script's symbols. */
export interface TlsImage {
  readonly dataBegin: number;
  readonly dataSize: number;
  /** Of both sections together. */
  readonly size: number;
  readonly alignment: number;
}

/** The most that a thread's copy can take, wherever it starts. */
export function tlsAreaSize({ size, alignment }: TlsImage, pointerBytes: number): number {
  const unit = Math.max(alignment, 2 * pointerBytes);
  return size === 0 ? 0 : alignUp(size, unit) + 2 * unit;
}

/** Makes a fresh copy of the image in the area at `area`, and returns the thread pointer. */
export function initializeTls(memory: GuestMemory, layout: TlsLayout, image: TlsImage, area: number): number {
  if (image.size === 0) return 0;
  const controlBlockSize = 2 * memory.model.pointerBytes;
  const unit = Math.max(image.alignment, controlBlockSize);
  const begin = alignUp(area, unit);
  const data =
    layout.kind === "controlBlockAfterData"
      ? begin + alignUp(image.size, unit) - alignUp(image.size, image.alignment)
      : begin + unit;
  const contents = new Uint8Array(image.size);
  contents.set(memory.readBytes(image.dataBegin, image.dataSize));
  memory.writeBytes(data, contents);
  switch (layout.kind) {
    case "controlBlockAtAreaBegin":
      return begin;
    case "controlBlockBeforeData":
      return data + layout.bias;
    case "controlBlockAfterData":
      return begin + alignUp(image.size, unit);
  }
}
