export { type Architecture, type Image, ImageError, type Segment, type SymbolTable } from "./image.ts";
export { rawImage, readImage } from "./read.ts";
