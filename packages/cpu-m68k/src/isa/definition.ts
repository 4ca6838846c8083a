import { type Fields, Pattern } from "@rtems/translator";
import type { ModeSet, Operand } from "../addressing.ts";
import type { Emitter } from "../emitter.ts";
import type { Core, M68kFeatures } from "../models.ts";
import type { Size } from "./sizes.ts";

/** What the parser makes of the fields that it knows. */
interface Parsed {
  /** From a field `size:2` in the usual encoding, or from the `size` trait. */
  readonly size: Size;
  /** From the field `ea:6`. */
  readonly ea: Operand;
  /** From the field `destination:6` of a move, which has its register before its mode. */
  readonly destination: Operand;
  /** Sign-extended; see the `hasImmediate` trait. */
  readonly immediate: number;
}

/** An instruction's fields by name. */
export type Operands<Bits extends string = never> = Omit<Fields<Bits>, keyof Parsed> & Parsed;

/** A test of a model, and of the form that an instruction takes on it. */
export type Needs<Bits extends string = never> = (
  features: M68kFeatures,
  operands: Operands<Bits>,
) => boolean;

export interface Traits<Bits extends string = never> {
  /** The operand's size, if no field gives it. */
  readonly size?: Size;
  /** The bytes of an immediate `ea`, if `size` does not say. */
  readonly bytes?: (fields: Fields<Bits>) => number;
  /** The legal modes of `ea`. */
  readonly modes?: ModeSet;
  /** An immediate of the operand's size comes before the extension words of `ea`. */
  readonly hasImmediate?: boolean;
  /** Whether a model has the instruction. One that does not looks further down the table, and at last traps. */
  readonly needs?: Needs<Bits>;
  readonly isPrivileged?: boolean;
  /** The 68060 leaves it to software. */
  readonly isRare?: (operands: Operands<Bits>) => boolean;
  /** Operands of the syntax that only this instruction has. `address` is the instruction's. */
  readonly shows?: Readonly<
    Record<string, (operands: Operands<Bits>, address: number, features: M68kFeatures) => string>
  >;
}

/** One instruction: its syntax, its bits and its meaning. The decoder and the disassembler share these. */
export interface Definition extends Traits {
  /** Each `{operand}` is one that the disassembler knows, one of `shows`, or a field in decimal. */
  readonly syntax: string;
  /** Always of two words, of which the instruction may use only the first. */
  readonly pattern: Pattern;
  readonly patternWords: 1 | 2;
  readonly meaning: (cpu: Emitter, operands: Operands) => void;
}

const ANY_WORD = "----------------";

/** `bits` is the operation word, or that and the next after a `|`. */
export function instruction<Bits extends string>(
  syntax: string,
  bits: Bits,
  traits: Traits<NoInfer<Bits>>,
  meaning: (cpu: Emitter, operands: Operands<NoInfer<Bits>>) => void,
): Definition {
  const [first, second] = bits.split(" | ");
  const pattern = new Pattern<string>(`${first} ${second ?? ANY_WORD}`, 32);
  return {
    syntax,
    pattern,
    patternWords: second === undefined ? 1 : 2,
    meaning,
    ...traits,
  } as unknown as Definition;
}

type Has = (features: M68kFeatures) => boolean;

export const on =
  (...cores: Core[]): Has =>
  ({ core }) =>
    cores.includes(core);

export const onColdFire: Has = on("coldfire");
export const notColdFire: Has = ({ core }) => core !== "coldfire";
export const from68010: Has = on("68010", "cpu32", "68020", "68030", "68040", "68060");
export const from68020: Has = on("68020", "68030", "68040", "68060");
/** The part of the 68020's additions that the CPU32 has too. */
export const fromCpu32: Has = on("cpu32", "68020", "68030", "68040", "68060");
export const onIsaAPlus: Has = ({ coldFireIsa }) => coldFireIsa === "A+";
export const onIsaB: Has = ({ coldFireIsa }) => coldFireIsa === "B";

/** ColdFire keeps most arithmetic for long words alone, and some of it for data registers alone. */
export const longOnColdFire: Needs = (features, { size }) => notColdFire(features) || size === 4;
export const longRegisterOnColdFire: Needs = (features, { size, ea }) =>
  notColdFire(features) || (size === 4 && ea.mode === "Dn");

/** A ColdFire instruction is three words at most, so one of two words cannot have these modes. */
export const hasShortAddress = ({ mode }: Operand): boolean =>
  mode === "Dn" || mode === "(An)" || mode === "(An)+" || mode === "-(An)" || mode === "(d,An)";
