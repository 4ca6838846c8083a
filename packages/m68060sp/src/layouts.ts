/** The call-out section: 32 offsets, each from the section's own start. */
export const CALL_OUT_SECTION_BYTES = 128;
export const ENTRY_BYTES = 8;

/** Subroutines through which both kernel modules reach the program's memory, from slot 16 on. */
const MEMORY_CALL_OUTS = {
  imem_read: 0x40,
  dmem_read: 0x44,
  dmem_write: 0x48,
  imem_read_word: 0x4c,
  imem_read_long: 0x50,
  dmem_read_byte: 0x54,
  dmem_read_word: 0x58,
  dmem_read_long: 0x5c,
  dmem_write_byte: 0x60,
  dmem_write_word: 0x64,
  dmem_write_long: 0x68,
} as const;

const FLOATING_POINT_KERNEL = {
  entries: [
    "fpsp_snan",
    "fpsp_operr",
    "fpsp_ovfl",
    "fpsp_unfl",
    "fpsp_dz",
    "fpsp_inex",
    "fpsp_fline",
    "fpsp_unsupp",
    "fpsp_effadd",
  ],
  callOuts: {
    real_bsun: 0x00,
    real_snan: 0x04,
    real_operr: 0x08,
    real_ovfl: 0x0c,
    real_unfl: 0x10,
    real_dz: 0x14,
    real_inex: 0x18,
    real_fline: 0x1c,
    real_fpu_disabled: 0x20,
    real_trap: 0x24,
    real_trace: 0x28,
    real_access: 0x2c,
    fpsp_done: 0x30,
    ...MEMORY_CALL_OUTS,
  },
} as const;

const PRINTING = { print_string: 0x00, print_number: 0x04 } as const;

// biome-ignore format: in the order of the entry points
const LIBRARY_FUNCTIONS = [
  "facos", "fasin", "fatan", "fatanh", "fcos", "fcosh", "fetox", "fetoxm1", "fgetexp", "fgetman", "flog10",
  "flog2", "flogn", "flognp1", "fmod", "frem", "fscale", "fsin", "fsincos", "fsinh", "ftan", "ftanh",
  "ftentox", "ftwotox", "fabs", "fadd", "fdiv", "fint", "fintrz", "fmul", "fneg", "fsqrt", "fsub",
] as const;

/** Each module's entry points in order, and the offset of each call-out, under the names in Motorola's manuals. */
const LAYOUTS = {
  isp: {
    entries: [
      "isp_unimp",
      "isp_cas",
      "isp_cas2",
      "isp_cas_finish",
      "isp_cas2_finish",
      "isp_cas_inrange",
      "isp_cas_terminate",
      "isp_cas_restart",
    ],
    callOuts: {
      real_chk: 0x00,
      real_divbyzero: 0x04,
      real_trace: 0x08,
      real_access: 0x0c,
      isp_done: 0x10,
      real_cas: 0x14,
      real_cas2: 0x18,
      real_lock_page: 0x1c,
      real_unlock_page: 0x20,
      ...MEMORY_CALL_OUTS,
    },
  },
  fpsp: FLOATING_POINT_KERNEL,
  pfpsp: FLOATING_POINT_KERNEL,
  ilsp: {
    // biome-ignore format: in the order of the entry points
    entries: [
      "idivs64", "idivu64", "imuls64", "imulu64", "cmp2_Ab", "cmp2_Aw", "cmp2_Al", "cmp2_Db", "cmp2_Dw", "cmp2_Dl",
    ],
    callOuts: {},
  },
  fplsp: {
    // Each function takes single, double or extended operands.
    entries: LIBRARY_FUNCTIONS.flatMap((name) => [`${name}s`, `${name}d`, `${name}x`] as const),
    callOuts: {},
  },
  itest: { entries: ["integer"], callOuts: PRINTING },
  ftest: { entries: ["main", "unimplemented", "enabled"], callOuts: PRINTING },
} as const;

/** A module is named as its release file is, without the `.sa`. */
export type ModuleKind = keyof typeof LAYOUTS;
export type EntryName<Kind extends ModuleKind> = (typeof LAYOUTS)[Kind]["entries"][number];
export type CallOutName<Kind extends ModuleKind> = Kind extends ModuleKind
  ? keyof (typeof LAYOUTS)[Kind]["callOuts"]
  : never;

/** What a release file holds: the entry points and the code, without a call-out section. */
export interface Module<Kind extends ModuleKind = ModuleKind> {
  readonly kind: Kind;
  readonly code: Uint8Array;
}

/** A module cannot be read, linked or installed. The message is one line, with the file and line if there is one. */
export class ModuleError extends Error {
  override readonly name: string = "ModuleError";
}

export function layoutOf(kind: ModuleKind): {
  readonly entries: readonly string[];
  readonly callOuts: Readonly<Record<string, number>>;
} {
  if (Object.hasOwn(LAYOUTS, kind)) return LAYOUTS[kind];
  throw new ModuleError(`there is no module "${kind}"; the modules are ${Object.keys(LAYOUTS).join(", ")}`);
}
