/* float and double for a processor without a floating-point unit. */
#include <soft-float.h>

#include "../binary64.h"

#if HAS_SOFT_FLOAT

#define FLOAT_EXPONENT_BITS 8
#define DOUBLE_EXPONENT_BITS 11

typedef union {
  float value;
  uint32_t bits;
} Binary32;

/* Either format, with its sign in the top bit of 64. */
static inline void unpack(Real *x, uint64_t bits, int exponent_bits) {
  const int special = (1 << exponent_bits) - 1, bias = special / 2;
  int biased = bits >> (63 - exponent_bits) & special;
  uint64_t fraction = bits << exponent_bits & ~INTEGER_BIT;
  if (biased == special) *x = (Real){fraction == 0 ? REAL_INFINITE : REAL_NAN, bits >> 63, 0, fraction, 0};
  else if (biased == 0) __real_set(x, bits >> 63, 1 - bias, fraction);
  else *x = (Real){REAL_FINITE, bits >> 63, biased - bias, INTEGER_BIT | fraction, 0};
}

static inline uint64_t pack(Real *x, int digits, int exponent_bits) {
  const int special = (1 << exponent_bits) - 1, bias = special / 2;
  __real_round(x, digits, 1 - bias, bias);
  bool is_normal = x->kind == REAL_FINITE && (x->significand & INTEGER_BIT);
  uint64_t biased = x->kind >= REAL_INFINITE ? special : is_normal ? x->exponent + bias : 0;
  uint64_t fraction = x->kind == REAL_FINITE || x->kind == REAL_NAN ? x->significand & ~INTEGER_BIT : 0;
  return (uint64_t)x->negative << 63 | biased << (63 - exponent_bits) | fraction >> exponent_bits;
}

void __real_from_float(Real *x, float value) {
  unpack(x, (uint64_t)(Binary32){.value = value}.bits << 32, FLOAT_EXPONENT_BITS);
}

float __real_to_float(Real *x) {
  return (Binary32){.bits = pack(x, __FLT_MANT_DIG__, FLOAT_EXPONENT_BITS) >> 32}.value;
}

void __real_from_double(Real *x, double value) { unpack(x, bits_of(value), DOUBLE_EXPONENT_BITS); }
double __real_to_double(Real *x) { return from_bits(pack(x, __DBL_MANT_DIG__, DOUBLE_EXPONENT_BITS)); }

SOFT_FLOAT_ROUTINES(sf, float, __FLT_MANT_DIG__, __real_from_float, __real_to_float)
SOFT_FLOAT_ROUTINES(df, double, __DBL_MANT_DIG__, __real_from_double, __real_to_double)
SOFT_FLOAT_TRUNCATIONS(sf, float, __real_from_float)
SOFT_FLOAT_TRUNCATIONS(df, double, __real_from_double)
SOFT_FLOAT_CONVERSION(__extendsfdf2, float, __real_from_float(&x, a), __real_to_double(&x), double)
SOFT_FLOAT_CONVERSION(__truncdfsf2, double, __real_from_double(&x, a), __real_to_float(&x), float)

#endif
