/* Division of 64-bit integers. */
#include <stddef.h>

#include "halves.h"

uint64_t __udivmoddi4(uint64_t dividend, uint64_t divisor, uint64_t *remainder) {
  /* A divisor of zero goes this way too, to meet whatever the processor does about it. */
  if (high(divisor) == 0 && (high(dividend) == 0 || low(divisor) == 0)) {
    uint32_t quotient = low(dividend) / low(divisor);
    if (remainder) *remainder = low(dividend) - quotient * low(divisor);
    return quotient;
  }

  uint64_t quotient = 0;
  int steps = 1;
  for (; divisor <= dividend >> 1; steps++) divisor <<= 1;
  for (; steps > 0; steps--, divisor >>= 1) {
    quotient <<= 1;
    if (dividend < divisor) continue;
    dividend -= divisor;
    quotient |= 1;
  }
  if (remainder) *remainder = dividend;
  return quotient;
}

static uint64_t magnitude(int64_t value) { return value < 0 ? -(uint64_t)value : (uint64_t)value; }

int64_t __divmoddi4(int64_t dividend, int64_t divisor, int64_t *remainder) {
  uint64_t rest, quotient = __udivmoddi4(magnitude(dividend), magnitude(divisor), &rest);
  if (remainder) *remainder = dividend < 0 ? -rest : rest;
  return (dividend < 0) != (divisor < 0) ? -quotient : quotient;
}

uint64_t __udivdi3(uint64_t dividend, uint64_t divisor) { return __udivmoddi4(dividend, divisor, NULL); }
int64_t __divdi3(int64_t dividend, int64_t divisor) { return __divmoddi4(dividend, divisor, NULL); }

uint64_t __umoddi3(uint64_t dividend, uint64_t divisor) {
  uint64_t remainder;
  __udivmoddi4(dividend, divisor, &remainder);
  return remainder;
}

int64_t __moddi3(int64_t dividend, int64_t divisor) {
  int64_t remainder;
  __divmoddi4(dividend, divisor, &remainder);
  return remainder;
}
