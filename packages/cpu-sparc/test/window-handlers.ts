const transfer = (instruction: (register: string, place: string) => string): string =>
  ["l0", "l2", "l4", "l6", "i0", "i2", "i4", "i6"]
    .map((name, index) => instruction(`%${name}`, `[%sp + ${8 * index}]`))
    .join("\n");

/** `spill` and `fill`, for a program with one invalid window out of three or more. They leave `icc` alone. */
export const windowHandlers = (windows: number): string => `
  spill: rd %wim, %l3; srl %l3, 1, %l4; sll %l3, ${windows - 1}, %l5
         save
         ${transfer((register, place) => `std ${register}, ${place}`)}
         wr 0, %wim; restore; b 1f; nop
  fill:  rd %wim, %l3; sll %l3, 1, %l4; srl %l3, ${windows - 1}, %l5
         wr 0, %wim; restore; restore
         ${transfer((register, place) => `ldd ${place}, ${register}`)}
         save; save
  1:     wr %l4, %l5, %wim; jmp %l1; rett %l2`;
