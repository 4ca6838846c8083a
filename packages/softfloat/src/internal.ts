/** The parts of a `FloatUnit`, for a processor whose formats and flags are not those of IEEE 754. */

export { decode, encode, infinity } from "./encoding.ts";
export {
  bitLength,
  type Exact,
  product,
  quotient,
  signedSignificand,
  significandAt,
  squareRoot,
  sum,
} from "./exact.ts";
export { directedAwayFromZero, roundToExponent, roundToPrecision } from "./rounding.ts";
