export type Rounding = "nearestEven" | "towardZero" | "up" | "down";

/** The five exceptions of IEEE 754-2008, clause 7. */
export const Flag = { inexact: 1, divideByZero: 2, underflow: 4, overflow: 8, invalid: 16 } as const;

/** When a result is judged too small to be normal: the standard leaves it to the processor (7.5). */
export type Tininess = "beforeRounding" | "afterRounding";

/** The modes that rounding obeys and the flags that it raises. */
export interface Environment {
  readonly rounding: Rounding;
  readonly trapped: number;
  flags: number;
}
