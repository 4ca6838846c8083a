/** Which integer instructions each model has, from appendix A of the reference manual and from ColdFire's. */

import { type M68kExample, m68kExamples } from "@rtems/testing";
import type { M68kFeatures } from "../src/index.ts";

const isFloatingPoint = ({ mnemonic }: M68kExample): boolean => /^f(?!f1)/.test(mnemonic);

/** ColdFire's names for encodings that the 68020 has too. */
const isAlias = ({ mnemonic }: M68kExample): boolean => /^(rem[su]|tpf)$/.test(mnemonic);

export const INTEGER_EXAMPLES: readonly M68kExample[] = m68kExamples().filter(
  (example) => !isFloatingPoint(example) && !isAlias(example),
);

const FROM_68010 = "68010 cpu32 68020 68030 68040 68060";
const FROM_68020 = "68020 68030 68040 68060";
const LONG_FORMS = `cpu32 ${FROM_68020}`;

/** The first pattern that matches gives the cores. What matches none is the 68000's. */
const CORES: readonly (readonly [RegExp, string])[] = [
  [/^(bitrev|byterev|ff1|mv[sz]|mov3q|sats|strldsr|intouch|wddata|wdebug)/, ""],
  [/^(halt|pulse|plpa)/, "68060"],
  [/^lpstop/, "cpu32 68060"],
  [/^(tbl|bgnd)/, "cpu32"],
  [/^(callm|rtm)/, "68020"],
  [/^(pmove|pload|pflusha30)|^(pflush|ptest.) .*,/, "68030"],
  [/^ptest/, "68040"],
  [/^(move16|cinv|cpush|pflush)/, "68040 68060"],
  [/^(bf|cas|pack|unpk)/, FROM_68020],
  [/^(chk2|cmp2|extb|trap(?!v$| #)|(chk|link|mul.|div.l?|b(?!tst|chg|clr|set)..)\.l)/, LONG_FORMS],
  [/^tst.* (a2$|#|.*pc)|^cmpi?\.. #9,.*pc/, LONG_FORMS],
  [/^(movec|moves|rtd|bkpt|move\.w ccr)/, FROM_68010],
];

const isIndexed = (operand: string): boolean => operand.includes("d5");
const isMemoryIndirect = (operand: string): boolean => operand.includes("[");
const hasFullFormat = (operand: string): boolean => /\.[wl],/.test(operand);

/** The 68000 and 68010 ignore the scale and the format bit, so these encodings mean something else there. */
export const needs68020Indexing = ({ operands }: M68kExample): boolean =>
  operands.some((operand) => hasFullFormat(operand) || operand.includes("*"));

export const usesMemoryIndirect = ({ operands }: M68kExample): boolean => operands.some(isMemoryIndirect);

/** ColdFire answers these with an address error. */
export const hasIndexThatColdFireLacks = ({ operands }: M68kExample): boolean =>
  operands.some((operand) => hasFullFormat(operand) || operand.includes("d5.w"));

const isFar = (operand = ""): boolean => isIndexed(operand) || /\)\.[wl]$|^#|pc/.test(operand);

/** A move has at most three words, and some pairs that would fit are left out too. */
function isColdFireMove({ size, operands: [from = "", to = ""] }: M68kExample, isa: string): boolean {
  const hasDisplacement = to === "(-4,a2)";
  if (from.startsWith("#") && hasDisplacement) return isa === "B" && size !== "l";
  if (isIndexed(from) || /\)\.[wl]$|^#/.test(from)) return !isFar(to) && !hasDisplacement;
  return !(from.includes(",") && isFar(to));
}

function isOnColdFire(example: M68kExample, isa: string): boolean {
  const { source, operands } = example;
  const is = (pattern: RegExp): boolean => pattern.test(source);
  if (is(/usp|^(bitrev|byterev|ff1|strldsr)/)) return isa === "A+";
  if (is(/^b(?!tst|chg|clr|set)..\.l/)) return isa === "B" || (isa === "A+" && is(/^bra/));
  if (is(/^tas.b d/)) return false;
  if (is(/^(mv[sz]|mov3q|sats|intouch|tas|cmpa\.w)|^cmp\.[bw] .*,[ad]\d$|^cmpi\.[bw] #9,d3/))
    return isa === "B";
  if (is(/^move\.w .*(sr|ccr)/)) return operands.every((operand) => /^(sr|ccr|d3|#9)$/.test(operand));
  if (is(/^movea?\./)) return isColdFireMove(example, isa);
  if (is(/^movem\.l/)) return is(/[ ,]\((-4,)?a2\)(,|$)/);
  if (is(/^b(tst|chg|clr|set)\.. #|^(mul|div).\.l .*,d2$|^div.l\.l/))
    return !isFar(operands[is(/^b/) ? 1 : 0]);
  if (is(/^(add|sub|and|or|eor|cmp)i?\.l #9,/)) return is(/,[ad]\d$/) && (is(/,d/) || is(/^(add|sub|cmp)\./));
  if (is(/^(negx?|not|addx|subx|[al]s[lr])\.l|^s(?!bcd|ub)\w+\.b/)) return is(/[ ,]d\d$/);
  return is(
    /^((add|sub)[aq]?|cmpa?|and|or|eor)\.l (?!\(a1\)\+)|^(clr|tst|moveq|lea|pea|link\.w|unlk|swap|ext|(mul|div).\.w|b(?!f|kpt|gnd)\w+\.|jmp|jsr|nop|rte|rts|stop|trap |trapf|illegal|halt|pulse|wddata|wdebug|cpushl|movec\.l .*vbr$)/,
  );
}

export function hasInstruction({ core, coldFireIsa }: M68kFeatures, example: M68kExample): boolean {
  if (coldFireIsa !== undefined) return isOnColdFire(example, coldFireIsa);
  const [, cores] = CORES.find(([pattern]) => pattern.test(example.source)) ?? [];
  return cores === undefined || cores.split(" ").includes(core);
}

/** The 68060 decodes these only to leave them to software. */
export const isLeftToSoftware = ({ source }: M68kExample): boolean =>
  /^(movep|chk2|cmp2|cas2)|^(mul|div)[su]\.l .*:/.test(source);
