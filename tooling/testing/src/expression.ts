/** The value of a name: a label, `.`, or a local label such as `1b`. */
export type Symbols = (name: string) => number;

type Operator = (a: number, b: number) => number;

/** Loosest first, as in the GNU assembler; this is not C's order. */
const PRECEDENCE: readonly Readonly<Record<string, Operator>>[] = [
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "|": (a, b) => a | b, "&": (a, b) => a & b, "^": (a, b) => a ^ b },
  { "*": Math.imul, "<<": (a, b) => a << b, ">>": (a, b) => a >>> b },
];

const PREFIXES: Readonly<Record<string, (a: number) => number>> = {
  "+": (a) => a,
  "-": (a) => -a,
  "~": (a) => ~a,
  "%hi": (a) => a >>> 10,
  "%lo": (a) => a & 0x3ff,
};

/** The expression's value as a signed 32-bit number. */
export function evaluate(text: string, symbols: Symbols): number {
  const tokens: string[] = text.match(/'.'|%hi|%lo|[\w.$]+|<<|>>|\S/g) ?? [];
  const malformed = (): never => {
    throw new Error(`"${text}" is not an expression`);
  };

  function operand(): number {
    const token = tokens.shift() ?? malformed();
    if (Object.hasOwn(PREFIXES, token)) return (PREFIXES[token] as (a: number) => number)(operand());
    if (token === "(") {
      const value = binary(0);
      return tokens.shift() === ")" ? value : malformed();
    }
    if (/^'.'$/.test(token)) return token.charCodeAt(1);
    if (/^(\d+|0x[\da-f]+|0b[01]+)$/i.test(token)) return Number(token);
    if (/^\$[\da-f]+$/i.test(token)) return Number.parseInt(token.slice(1), 16);
    return /^[\w.$]/.test(token) ? symbols(token) : malformed();
  }

  function binary(level: number): number {
    const operators = PRECEDENCE[level];
    if (operators === undefined) return operand();
    let value = binary(level + 1);
    while (Object.hasOwn(operators, tokens[0] ?? "")) {
      value = (operators[tokens.shift() as string] as Operator)(value, binary(level + 1));
    }
    return value;
  }

  const value = binary(0);
  return tokens.length === 0 ? value | 0 : malformed();
}
