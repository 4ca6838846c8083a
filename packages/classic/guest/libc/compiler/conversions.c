/* Conversions between 64-bit integers and floating point. */
#include "halves.h"

#define TWO_TO_32 0x1p32
#define DOUBLE_DIGITS 53

/* Both terms are exact, so only the sum rounds. */
double __floatundidf(uint64_t value) { return high(value) * TWO_TO_32 + low(value); }
double __floatdidf(int64_t value) { return (int32_t)high(value) * TWO_TO_32 + low(value); }

/*
 * A float is reached through a double, which would round twice. So the bits that a double might drop are
 * first folded into one that it keeps, still far below the last bit of the float.
 */
static uint64_t fold_low_bits(uint64_t value) {
  const uint64_t sticky = 1 << (64 - DOUBLE_DIGITS), dropped = sticky - 1;
  return value & dropped ? (value & ~dropped) | sticky : value;
}

float __floatundisf(uint64_t value) {
  return __floatundidf(value >> DOUBLE_DIGITS ? fold_low_bits(value) : value);
}

float __floatdisf(int64_t value) {
  uint64_t magnitude = value < 0 ? -(uint64_t)value : (uint64_t)value;
  return __floatdidf(magnitude >> DOUBLE_DIGITS ? (int64_t)fold_low_bits(value) : value);
}

uint64_t __fixunsdfdi(double value) {
  uint32_t upper = value / TWO_TO_32;
  return join(upper, value - upper * TWO_TO_32);
}

int64_t __fixdfdi(double value) { return value < 0 ? -__fixunsdfdi(-value) : __fixunsdfdi(value); }
uint64_t __fixunssfdi(float value) { return __fixunsdfdi(value); }
int64_t __fixsfdi(float value) { return __fixdfdi(value); }
