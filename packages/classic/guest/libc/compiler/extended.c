/* What GCC calls for a long double of 64 digits, with or without a floating-point unit. */
#include "halves.h"

#if __LDBL_MANT_DIG__ == 64

#define PART long double
#define FREXP frexpl
#define LDEXP ldexpl
#define MULTIPLY __mulxc3
#define DIVIDE __divxc3
#include "complex-routines.h"

#define TWO_TO_32 0x1p32L

/* Every 64-bit integer is a long double, so nothing here rounds. */
long double __floatundixf(uint64_t value) { return high(value) * TWO_TO_32 + low(value); }
long double __floatdixf(int64_t value) { return (int32_t)high(value) * TWO_TO_32 + low(value); }

uint64_t __fixunsxfdi(long double value) {
  uint32_t upper = value / TWO_TO_32;
  return join(upper, value - upper * TWO_TO_32);
}

int64_t __fixxfdi(long double value) { return value < 0 ? -__fixunsxfdi(-value) : __fixunsxfdi(value); }

#endif
