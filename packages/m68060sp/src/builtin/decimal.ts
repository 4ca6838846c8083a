/**
 * Packed decimal. The 6888x rounds a conversion once. Motorola's package scales by a power of ten that it
 * has already rounded, so its last bit or digit can differ, and these conversions round where it does.
 */

import {
  BIAS,
  Calculation,
  calculate,
  EXPONENT,
  Exception,
  type Extended,
  exactInteger,
  Formats,
  Fpcr,
  fromExact,
  fromLongs,
  INTEGER_BIT,
  isFiniteNumber,
  isNegative,
  isZero,
  type Longs,
  ONE,
  type Operation,
  operationOf,
  romConstant,
  toExact,
  withSign,
} from "@rtems/cpu-m68k/internal";

const DIGITS = 17;
const MANTISSA_SIGN = 0x8000_0000;
const EXPONENT_SIGN = 0x4000_0000;
/** 10^27 is the largest power of ten that the extended format holds exactly. */
const LARGEST_EXACT_POWER = 27;
/** Where the constant ROM holds 10^1, 10^2, 10^4 and so on. */
const POWERS_OF_TEN = 0x33;
const DENORMAL_MAGNITUDE = -4933;
/** From this power of ten on, a factor of 10^24 is applied separately, lest the power overflow. */
const SPLIT = { from: 4908, tens: 24 } as const;

/** The FPCR for each rounding mode, in extended precision. */
const Mode = { nearestEven: 0x00, towardZero: 0x10, down: 0x20, up: 0x30 } as const;
const Opmode = { fint: 0x01, fdiv: 0x20, fadd: 0x22, fmul: 0x23 } as const;

interface Step {
  readonly value: Extended;
  readonly isInexact: boolean;
}

function apply(mode: number, opmode: number, x: Extended, y: Extended): Step {
  const unit = new Calculation(mode);
  const value = calculate(unit, operationOf(opmode) as Operation, y, x);
  return { value, isInexact: (unit.exceptions & Exception.inex2) !== 0 };
}

const integer = (n: bigint): Extended => fromExact(exactInteger(n));

/** A product of the ROM's powers, each step rounded. */
function powerOfTen(tens: number, mode: number): Extended {
  let power = ONE;
  for (let bit = 0; tens >> bit !== 0; bit++) {
    const rom = new Calculation(mode & Fpcr.rounding);
    if (tens & (1 << bit))
      power = apply(mode, Opmode.fmul, power, romConstant(rom, POWERS_OF_TEN + bit)).value;
  }
  return power;
}

/** The mode that makes the power of ten err on the side that the program asks of the result. */
function modeForPower({ rounding }: Calculation, negative: boolean, divides: boolean): number {
  if (rounding === "nearestEven") return Mode.nearestEven;
  const grows = rounding === (negative ? "down" : "up");
  return grows === divides ? Mode.down : Mode.up;
}

/** A digit above 9 is not detected, and counts at its value. */
function fromDigits(digits: string, mode: number): Extended {
  const ten = integer(10n);
  return [...digits].reduce(
    (sum, digit) =>
      apply(mode, Opmode.fadd, apply(mode, Opmode.fmul, sum, ten).value, integer(BigInt(`0x${digit}`))).value,
    integer(0n),
  );
}

/** The digits of an immediate are gathered in the program's rounding precision, and any others exactly. */
export function fromDecimal(unit: Calculation, longs: Longs, isImmediate: boolean): Extended {
  const image = fromLongs(longs);
  const digits = ((BigInt(longs[0] & 15) << 64n) | image.significand).toString(16).padStart(DIGITS, "0");
  if (!isFiniteNumber(image) || /^0*$/.test(digits)) return Formats.packed.read(unit, longs);
  const negative = isNegative(image);
  const gathering = isImmediate ? unit.fpcr : Mode.nearestEven;
  const scale = (mode: number, x: Extended, tens: number): Step =>
    apply(mode, tens < 0 ? Opmode.fdiv : Opmode.fmul, x, powerOfTen(Math.abs(tens), mode));

  let mantissa = withSign(fromDigits(digits, gathering), negative);
  const size = [8, 4, 0].reduce((sum, shift) => 10 * sum + ((image.signExponent >> shift) & 15), 0);
  let tens = (longs[0] & EXPONENT_SIGN ? -size : size) - (DIGITS - 1);
  if (Math.abs(tens) > LARGEST_EXACT_POWER) {
    // Zeros at one end of the mantissa take over what they can of the exponent.
    const zeros = Math.sign(tens) * ((tens > 0 ? /^0*/ : /0*$/).exec(digits) as RegExpExecArray)[0].length;
    mantissa = scale(gathering, mantissa, zeros).value;
    tens -= zeros;
  }
  const { value, isInexact } = scale(modeForPower(unit, negative, tens < 0), mantissa, tens);
  if (isInexact) unit.raise(Exception.inex1);
  return value;
}

/** The power of ten of the leading digit, or one less: the logarithm is taken as linear between powers of two. */
function estimateMagnitude(x: Extended): number {
  if (x.significand < INTEGER_BIT) return DENORMAL_MAGNITUDE;
  const fraction = Number(x.significand - INTEGER_BIT) / Number(INTEGER_BIT);
  return Math.floor(((x.signExponent & EXPONENT) - BIAS + fraction) * Math.log10(2));
}

/** x / 10^tens, rounded to an integer as the program asks, without its sign. */
function scaled(unit: Calculation, x: Extended, tens: number): bigint {
  const isSplit = -tens >= SPLIT.from;
  const power = powerOfTen(
    Math.abs(tens) - (isSplit ? SPLIT.tens : 0),
    modeForPower(unit, isNegative(x), tens >= 0),
  );
  const [small, large] = [integer(10n ** 8n), integer(10n ** 16n)];
  const factors = !isSplit
    ? [power]
    : x.significand < INTEGER_BIT
      ? [power, large, small]
      : [small, large, power];
  let step: Step = { value: x, isInexact: false };
  for (const factor of factors)
    step = apply(Mode.towardZero, tens < 0 ? Opmode.fmul : Opmode.fdiv, step.value, factor);
  const sticky = { ...step.value, significand: step.value.significand | (step.isInexact ? 1n : 0n) };
  const whole = apply(Mode[unit.rounding], Opmode.fint, sticky, sticky);
  if (whole.isInexact) unit.raise(Exception.inex2);
  const { significand, exponent } = toExact(whole.value);
  return significand << BigInt(exponent);
}

/** A k-factor above zero is the number of significant digits; any other, minus the digits after the point. */
export function toDecimal(unit: Calculation, x: Extended, k: number): Longs {
  if (!isFiniteNumber(x) || isZero(x)) return Formats.packed.write(unit, x, k);
  let magnitude = estimateMagnitude(x);
  const attempt = (): { length: number; whole: bigint } => {
    const length = Math.max(1, Math.min(k > 0 ? k : magnitude - k + 1, DIGITS));
    if (k <= 0) magnitude = Math.max(magnitude, k);
    return { length, whole: scaled(unit, x, magnitude + 1 - length) };
  };
  const isDenormal = x.significand < INTEGER_BIT;
  let { length, whole } = attempt();
  const isShort = whole < 10n ** BigInt(length - 1) && !isDenormal;
  const isRepeated = isShort || whole > 10n ** BigInt(length);
  if (isRepeated) {
    magnitude += isShort ? -1 : 1;
    ({ length, whole } = attempt());
  }
  if (whole === 10n ** BigInt(length)) {
    whole /= 10n;
    magnitude++;
  }

  const mantissa = BigInt(`0x${whole.toString().padStart(length, "0").padEnd(DIGITS, "0")}`);
  const size = whole === 0n && !isDenormal ? 1 : Math.abs(magnitude);
  const exponent = Number.parseInt(whole === 0n && k === 0 ? "0" : `${size}`, 16);
  if (k > DIGITS || size > 999) unit.raise(Exception.operr);
  const signs = (isNegative(x) ? MANTISSA_SIGN : 0) | (magnitude < 0 ? EXPONENT_SIGN : 0);
  const first = signs | ((exponent & 0xfff) << 16) | (exponent & 0xf000) | Number(mantissa >> 64n);
  return [first >>> 0, Number(BigInt.asUintN(32, mantissa >> 32n)), Number(BigInt.asUintN(32, mantissa))];
}
