export { type ExecutiveHeader, readExecutiveHeader } from "./executive-header.ts";
export { type Architecture, type Image, ImageError, type Segment, type SymbolTable } from "./image.ts";
export { rawImage, readImage } from "./read.ts";
