import type { Definition } from "../isa/definition.ts";
import { conditionals } from "./conditionals.ts";
import { general } from "./general.ts";
import { moves } from "./moves.ts";

export const floatingPoint: readonly Definition[] = [...general, ...moves, ...conditionals];
