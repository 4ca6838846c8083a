import { type Image, ImageError, readImage } from "../src/index.ts";

/** Each segment as address, bytes and size in memory. */
export function layout(image: Image): [number, number[], number][] {
  return image.segments.map(({ address, data, size }) => [address, [...data], size]);
}

/** The message of the `ImageError` that reading `bytes` must throw. */
export function refusal(bytes: Uint8Array): string {
  try {
    readImage(bytes);
  } catch (error) {
    if (error instanceof ImageError) return error.message;
    throw error;
  }
  throw new Error("the image was accepted");
}
