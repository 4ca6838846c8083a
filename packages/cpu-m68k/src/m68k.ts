import { BoardError, type CpuDefinition, type Frequency, toHertz } from "@rtems/machine";
import { featuresOf, type M68kFeatures, type M68kModel } from "./models.ts";
import { M68kProcessor } from "./processor.ts";

export interface M68kOptions {
  readonly model: M68kModel;
  readonly clock: Frequency;
  /** Another FPU than the model's, or none: `{ fpu: "68882" }`, `{ hasFpu: false }`. */
  readonly features?: Partial<Pick<M68kFeatures, "hasFpu" | "fpu">>;
}

export interface M68kDefinition extends CpuDefinition {
  readonly features: M68kFeatures;
}

/** A processor of the 68000 family for `defineBoard`. */
export function m68k({ model, clock, features: changes = {} }: M68kOptions): M68kDefinition {
  const stock = featuresOf(model);
  const { hasFpu = stock.hasFpu, fpu = stock.fpu, ...others } = changes;
  const [fixed] = Object.keys(others);
  if (fixed !== undefined) throw new BoardError(`Only the FPU of an m68k model can be changed, not ${fixed}`);
  const fitting: readonly unknown[] =
    stock.fpu === "68881" || stock.fpu === "68882" ? ["68881", "68882"] : [stock.fpu];
  if (!fitting.includes(fpu) || (hasFpu && fpu === undefined))
    throw new BoardError(`The ${model} cannot have ${fpu === undefined ? "an FPU" : `a ${fpu} FPU`}`);
  const features = { ...stock, hasFpu, fpu };
  return {
    architecture: "m68k",
    model,
    features,
    frequency: toHertz(clock),
    resetAddress: 0,
    instructionAlignment: 2,
    create: (context) => new M68kProcessor(features, context),
  };
}
