import type { Definition } from "../isa/definition.ts";

export const floatingPoint: readonly Definition[] = [];
