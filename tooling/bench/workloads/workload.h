/* What every workload shares. Each checks its own answer by a second method, and prints a checksum of it. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* Keeps a function a real call, with arguments that the optimizer cannot know. */
#define OPAQUE __attribute__((noipa))

static inline uint32_t next_random(void) {
  static uint32_t state = 1;
  state ^= state << 13;
  state ^= state >> 17;
  return state ^= state << 5;
}

static inline int finish(bool correct, uint32_t checksum) {
  printf("%s, checksum %08x\n", correct ? "correct" : "WRONG", (unsigned)checksum);
  return correct ? EXIT_SUCCESS : EXIT_FAILURE;
}
