import { Assembler, type Assembly, type Piece } from "./assembler.ts";
import { evaluate } from "./expression.ts";
import { encode } from "./sparc-encoder.ts";
import { expand } from "./sparc-synthetic.ts";

const DATA_SIZES: Readonly<Record<string, number>> = { ".byte": 1, ".half": 2, ".word": 4 };

function sparcDialect(name: string, operands: string, address: number): Piece[] {
  const size = DATA_SIZES[name];
  if (size !== undefined)
    return operands.split(",").map((text) => ({ size, value: (symbols) => evaluate(text, symbols) }));
  if (address % 4 !== 0) throw new Error("an instruction must be aligned");
  return expand(`${name} ${operands}`).map((instruction) => {
    const [mnemonic = "", real = ""] = instruction.split(" ");
    return { size: 4, value: (symbols) => encode(mnemonic, real, symbols) };
  });
}

/**
 * Assembles SPARC V8 in the GNU assembler's syntax into the bytes that belong at `origin`.
 *
 * It knows labels (also `1:` with `1b` and `1f`), `name = value`, `;` between statements, `!`
 * comments, the manual's synthetic instructions, `.byte`, `.half`, `.word`, `.ascii`, `.asciz`,
 * `.skip`, `.align` and `.org`. Unlike GNU's, `.org` takes an address, not an offset. Gaps are zero.
 */
export function assembleSparc(source: string, origin: number): Uint8Array {
  return assembleSparcWithLabels(source, origin).bytes;
}

export function assembleSparcWithLabels(source: string, origin: number): Assembly {
  return new Assembler(sparcDialect, origin).assemble(source);
}
