/* Shifts, comparison and multiplication of 64-bit integers. */
#include "halves.h"

uint64_t __ashldi3(uint64_t value, int count) {
  if (count == 0) return value;
  if (count >= 32) return join(low(value) << (count - 32), 0);
  return join(high(value) << count | low(value) >> (32 - count), low(value) << count);
}

uint64_t __lshrdi3(uint64_t value, int count) {
  if (count == 0) return value;
  if (count >= 32) return high(value) >> (count - 32);
  return join(high(value) >> count, high(value) << (32 - count) | low(value) >> count);
}

int64_t __ashrdi3(int64_t value, int count) {
  return value < 0 ? ~__lshrdi3(~value, count) : __lshrdi3(value, count);
}

/* Comparisons answer 0 for less, 1 for equal and 2 for greater. */
int __ucmpdi2(uint64_t a, uint64_t b) {
  if (high(a) != high(b)) return high(a) < high(b) ? 0 : 2;
  return (low(a) >= low(b)) + (low(a) > low(b));
}

int __cmpdi2(int64_t a, int64_t b) { return __ucmpdi2(a ^ INT64_MIN, b ^ INT64_MIN); }

static uint64_t widening_product(uint32_t a, uint32_t b) {
  uint32_t a0 = a & 0xffff, a1 = a >> 16, b0 = b & 0xffff, b1 = b >> 16;
  uint64_t middle = (uint64_t)(a0 * b1) + a1 * b0;
  return join(a1 * b1, a0 * b0) + (middle << 16);
}

uint64_t __muldi3(uint64_t a, uint64_t b) {
  return widening_product(low(a), low(b)) + join(high(a) * low(b) + low(a) * high(b), 0);
}
