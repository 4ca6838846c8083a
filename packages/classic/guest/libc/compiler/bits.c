/* Counting, finding and reordering bits. */
#include "halves.h"

int __popcountsi2(uint32_t value) {
  value = (value & 0x55555555) + (value >> 1 & 0x55555555);
  value = (value & 0x33333333) + (value >> 2 & 0x33333333);
  value = (value & 0x0f0f0f0f) + (value >> 4 & 0x0f0f0f0f);
  value += value >> 8;
  return (value + (value >> 16)) & 0x3f;
}

int __clzsi2(uint32_t value) {
  for (int distance = 1; distance < 32; distance *= 2) value |= value >> distance;
  return __popcountsi2(~value);
}

int __ctzsi2(uint32_t value) { return __popcountsi2(~value & (value - 1)); }
int __clrsbsi2(int32_t value) { return __clzsi2(value < 0 ? ~value : value) - 1; }
int __ffssi2(uint32_t value) { return value == 0 ? 0 : __ctzsi2(value) + 1; }
int __paritysi2(uint32_t value) { return __popcountsi2(value) & 1; }

uint32_t __bswapsi2(uint32_t value) {
  return value << 24 | (value & 0xff00) << 8 | (value >> 8 & 0xff00) | value >> 24;
}

int __popcountdi2(uint64_t value) { return __popcountsi2(high(value)) + __popcountsi2(low(value)); }
int __clzdi2(uint64_t value) { return high(value) ? __clzsi2(high(value)) : 32 + __clzsi2(low(value)); }
int __ctzdi2(uint64_t value) { return low(value) ? __ctzsi2(low(value)) : 32 + __ctzsi2(high(value)); }
int __clrsbdi2(int64_t value) { return __clzdi2(value < 0 ? ~value : value) - 1; }
int __ffsdi2(uint64_t value) { return value == 0 ? 0 : __ctzdi2(value) + 1; }
int __paritydi2(uint64_t value) { return __paritysi2(high(value) ^ low(value)); }
uint64_t __bswapdi2(uint64_t value) { return join(__bswapsi2(low(value)), __bswapsi2(high(value))); }

/* GCC calls __builtin_ffs by its POSIX name. */
int ffs(int value) { return __ffssi2(value); }
