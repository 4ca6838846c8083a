/* A linear congruential generator with Knuth's MMIX constants. Its high bits are the good ones. */
#include <stdint.h>
#include <stdlib.h>

static uint64_t state = 1;

void srand(unsigned seed) { state = seed; }

int rand(void) {
  state = state * 6364136223846793005u + 1442695040888963407u;
  return state >> 33;
}
