/* Division for processors that have none. A divisor of zero gives a quotient of zero. */
#include <stdint.h>

/* Leaves the remainder in place of the dividend. */
static inline uint32_t divide(uint32_t *dividend, uint32_t divisor) {
  uint32_t quotient = 0, bit = divisor != 0;
  for (; bit != 0 && divisor <= *dividend >> 1; bit <<= 1) divisor <<= 1;
  for (; bit != 0; bit >>= 1, divisor >>= 1) {
    if (*dividend < divisor) continue;
    *dividend -= divisor;
    quotient |= bit;
  }
  return quotient;
}

static uint32_t magnitude(int32_t value) { return value < 0 ? -(uint32_t)value : (uint32_t)value; }

uint32_t __udivsi3(uint32_t dividend, uint32_t divisor) { return divide(&dividend, divisor); }

uint32_t __umodsi3(uint32_t dividend, uint32_t divisor) {
  divide(&dividend, divisor);
  return dividend;
}

int32_t __divsi3(int32_t dividend, int32_t divisor) {
  uint32_t quotient = __udivsi3(magnitude(dividend), magnitude(divisor));
  return (dividend < 0) != (divisor < 0) ? -quotient : quotient;
}

int32_t __modsi3(int32_t dividend, int32_t divisor) {
  uint32_t remainder = __umodsi3(magnitude(dividend), magnitude(divisor));
  return dividend < 0 ? -remainder : remainder;
}
