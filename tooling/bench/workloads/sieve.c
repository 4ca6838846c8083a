/* The sieve of Eratosthenes, checked by trial division: byte stores across a megabyte, and divides. */
#include <string.h>

#include "workload.h"

#define ROUNDS 80
#define LIMIT 1000000
#define CHECKED_EACH_ROUND 5000

static bool composite[LIMIT];

OPAQUE static uint32_t sum_primes(void) {
  uint32_t sum = 0;
  memset(composite, false, sizeof composite);
  for (uint32_t n = 2; n < LIMIT; n++) {
    if (composite[n]) continue;
    sum += n;
    for (uint32_t multiple = 2 * n; multiple < LIMIT; multiple += n) composite[multiple] = true;
  }
  return sum;
}

static bool has_factor(uint32_t n) {
  for (uint32_t factor = 2; factor * factor <= n; factor++) {
    if (n % factor == 0) return true;
  }
  return false;
}

int main(void) {
  bool correct = true;
  uint32_t checksum = 0;
  for (int round = 0; round < ROUNDS; round++) {
    checksum += sum_primes();
    for (int i = 0; i < CHECKED_EACH_ROUND; i++) {
      uint32_t n = next_random() % LIMIT;
      correct &= composite[n] == has_factor(n);
    }
  }
  return finish(correct, checksum);
}
