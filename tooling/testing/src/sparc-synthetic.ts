/** The synthetic instructions of the V8 manual's appendix A, and other names for conditions. */

import { evaluate } from "./expression.ts";

const STATE = "%(?:y|psr|wim|tbr|asr\\d+)";

/** The first that matches is used. They see a mnemonic, one space, and operands without spaces. */
const REWRITES: readonly (readonly [RegExp, string])[] = [
  [/^nop $/, "sethi 0,%g0"],
  [/^ret $/, "jmpl %i7+8,%g0"],
  [/^retl $/, "jmpl %o7+8,%g0"],
  [/^jmp (.+)$/, "jmpl $1,%g0"],
  [/^call (%.+)$/, "jmpl $1,%o7"],
  [/^(save|restore) $/, "$1 %g0,%g0,%g0"],
  [/^cmp (.+)$/, "subcc $1,%g0"],
  [/^tst (.+)$/, "orcc $1,%g0,%g0"],
  [/^btst (.+),(.+)$/, "andcc $2,$1,%g0"],
  [/^not (.+),(.+)$/, "xnor $1,%g0,$2"],
  [/^neg (.+),(.+)$/, "sub %g0,$1,$2"],
  [/^not (.+)$/, "xnor $1,%g0,$1"],
  [/^neg (.+)$/, "sub %g0,$1,$1"],
  [/^inc(cc)? (.+),(.+)$/, "add$1 $3,$2,$3"],
  [/^dec(cc)? (.+),(.+)$/, "sub$1 $3,$2,$3"],
  [/^inc(cc)? (.+)$/, "add$1 $2,1,$2"],
  [/^dec(cc)? (.+)$/, "sub$1 $2,1,$2"],
  [/^clr([bh]?) (\[.+)$/, "st$1 %g0,$2"],
  [/^clr (.+)$/, "or %g0,%g0,$1"],
  [new RegExp(`^mov (${STATE},.+)$`), "rd $1"],
  [new RegExp(`^(?:mov|wr) ([^,]+,${STATE})$`), "wr %g0,$1"],
  [/^mov (.+)$/, "or %g0,$1"],
  [/^(f?b)(,a)? /, "$1a$2 "],
  [/^(f?b|t)z\b/, "$1e"],
  [/^(f?b|t)nz\b/, "$1ne"],
  [/^(b|t)geu\b/, "$1cc"],
  [/^(b|t)lu\b/, "$1cs"],
];

/** The value of an expression that names no label. */
function constant(text: string): number | undefined {
  let isConstant = true;
  const value = evaluate(text, () => {
    isConstant = false;
    return 0;
  });
  return isConstant ? value : undefined;
}

/** Like the GNU assembler's, it is one instruction only for a constant that allows that. */
function set(text: string, register: string): string[] {
  const value = constant(text);
  if (value !== undefined && value >= -4096 && value < 4096) return [`or %g0,${value},${register}`];
  const high = `sethi %hi(${text}),${register}`;
  if (value !== undefined && (value & 0x3ff) === 0) return [high];
  return [high, `or ${register},%lo(${text}),${register}`];
}

/** The real instructions that a statement stands for. */
export function expand(statement: string): string[] {
  const [, value, register] = /^set (.+),(.+)$/.exec(statement) ?? [];
  if (value !== undefined && register !== undefined) return set(value, register);
  const rewrite = REWRITES.find(([pattern]) => pattern.test(statement));
  return [rewrite === undefined ? statement : statement.replace(...rewrite)];
}
