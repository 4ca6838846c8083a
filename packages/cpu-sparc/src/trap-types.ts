/** The `tt` values of the V8 manual's table 7-1 that these processors raise. */
export const Trap = {
  instruction_access_exception: 0x01,
  illegal_instruction: 0x02,
  privileged_instruction: 0x03,
  fp_disabled: 0x04,
  window_overflow: 0x05,
  window_underflow: 0x06,
  mem_address_not_aligned: 0x07,
  fp_exception: 0x08,
  data_access_exception: 0x09,
  tag_overflow: 0x0a,
  cp_disabled: 0x24,
  division_by_zero: 0x2a,
} as const;

export const FIRST_INTERRUPT = 0x10;
export const FIRST_SOFTWARE_TRAP = 0x80;

export function trapName(type: number): string {
  if (type >= FIRST_SOFTWARE_TRAP) return `trap_instruction (ta ${type - FIRST_SOFTWARE_TRAP})`;
  if (type > FIRST_INTERRUPT && type < FIRST_INTERRUPT + 16)
    return `interrupt_level_${type - FIRST_INTERRUPT}`;
  return Object.entries(Trap).find(([, value]) => value === type)?.[0] ?? "reserved";
}
