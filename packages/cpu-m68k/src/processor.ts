import type { Cpu, CpuContext } from "@rtems/machine";
import type { M68kFeatures } from "./models.ts";
export const M68kProcessor = class {} as unknown as new (features: M68kFeatures, context: CpuContext) => Cpu;
