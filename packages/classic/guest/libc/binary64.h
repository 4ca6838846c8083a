/* The fields of an IEEE 754 binary64 number. */
#ifndef BINARY64_H
#define BINARY64_H

#include <stdint.h>

#define FRACTION_BITS 52
#define HIDDEN_BIT ((uint64_t)1 << FRACTION_BITS)
#define FRACTION_MASK (HIDDEN_BIT - 1)
#define SIGN_BIT ((uint64_t)1 << 63)
#define EXPONENT_BIAS 1023
#define SPECIAL_EXPONENT 0x7ff /* infinities and NaNs */

typedef union {
  double value;
  uint64_t bits;
} Binary64;

static inline uint64_t bits_of(double value) { return (Binary64){.value = value}.bits; }
static inline double from_bits(uint64_t bits) { return (Binary64){.bits = bits}.value; }
static inline int biased_exponent(uint64_t bits) { return bits >> FRACTION_BITS & SPECIAL_EXPONENT; }

/* A finite number's magnitude is significand * 2^(exponent - FRACTION_BITS). */
static inline uint64_t significand_of(uint64_t bits) {
  return (bits & FRACTION_MASK) | (biased_exponent(bits) == 0 ? 0 : HIDDEN_BIT);
}

static inline int exponent_of(uint64_t bits) {
  return (biased_exponent(bits) == 0 ? 1 : biased_exponent(bits)) - EXPONENT_BIAS;
}

#endif
