/*
 * Varied work under a rapid timer interrupt. Each phase checks its results by a second method, so state that
 * an interrupt damages fails the run. The handler hashes every interrupted PC, so an interrupt that lands on
 * another instruction changes the output.
 */
#include <board.h>
#include <math.h>
#include <setjmp.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define TIMER_PERIOD 97 /* microseconds */
#define OPAQUE __attribute__((noipa))
#define COUNT(array) (sizeof(array) / sizeof(array)[0])

static volatile uint32_t interrupt_count, interrupt_hash;
static volatile double interrupt_total;
static uint32_t result_hash, random_state = 1;
static bool failed;

static uint32_t mix(uint32_t hash, uint32_t value) {
  hash += value;
  hash += hash << 10;
  return hash ^ hash >> 6;
}

static uint32_t next_random(void) {
  random_state ^= random_state << 13;
  random_state ^= random_state >> 17;
  return random_state ^= random_state << 5;
}

static void expect(bool holds, uint32_t result) {
  failed |= !holds;
  result_hash = mix(result_hash, result);
}

OPAQUE static uint32_t mix_deeply(uint32_t hash, uint32_t value, unsigned depth) {
  return mix(depth == 0 ? hash : mix_deeply(hash, value, depth - 1), value);
}

/* Now and then it goes deep enough to spill the interrupted window. It always disturbs the FPU. */
static void on_timer(uintptr_t interrupted_pc) {
  interrupt_hash = mix_deeply(interrupt_hash, interrupted_pc, interrupt_count % 8 == 0 ? 8 : 0);
  interrupt_count++;
  if (interrupt_total >= 0) interrupt_total += 0.5;
}

OPAQUE static uint32_t fibonacci(uint32_t n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

OPAQUE static uint32_t ackermann(uint32_t m, uint32_t n) {
  if (m == 0) return n + 1;
  return ackermann(m - 1, n == 0 ? 1 : ackermann(m, n - 1));
}

static void recursion(void) {
  for (uint32_t n = 0, current = 0, next = 1; n < 19; n++, next += current, current = next - current) {
    expect(fibonacci(n) == current, current);
  }
  for (uint32_t n = 0; n < 5; n++) expect(ackermann(3, n) == (8u << n) - 3, n);
}

static jmp_buf escape;

OPAQUE static uint32_t jump_out(void) { longjmp(escape, 1); }
OPAQUE static uint32_t dive(uint32_t depth) { return mix(depth == 0 ? jump_out() : dive(depth - 1), depth); }

static void long_jumps(void) {
  volatile uint32_t landings = 0;
  for (volatile uint32_t round = 0; round < 100; round++) {
    if (setjmp(escape) == 0) dive(round % 20);
    else landings++;
  }
  expect(landings == 100, landings);
}

static uint32_t add(uint32_t x, uint32_t key) { return x + key; }
static uint32_t subtract(uint32_t x, uint32_t key) { return x - key; }
static uint32_t flip(uint32_t x, uint32_t key) { return x ^ key; }
static uint32_t reflect(uint32_t x, uint32_t key) { return key - x; }
static uint32_t rotate_left(uint32_t x, uint32_t key) { return x << (key & 31) | x >> (-key & 31); }
static uint32_t rotate_right(uint32_t x, uint32_t key) { return rotate_left(x, -key); }

static uint32_t (*const operations[])(uint32_t, uint32_t) = {add,     subtract,    flip,
                                                             reflect, rotate_left, rotate_right};

OPAQUE static uint32_t undo(unsigned operation, uint32_t x, uint32_t key) {
  switch (operation) {
    case 0: return subtract(x, key);
    case 1: return add(x, key);
    case 2: return flip(x, key);
    case 3: return reflect(x, key);
    case 4: return rotate_right(x, key);
    case 5: return rotate_left(x, key);
    default: abort();
  }
}

/* Scrambles through a table of functions, and unscrambles through a switch. */
static void indirect_jumps(void) {
  struct {
    uint32_t operation, key;
  } steps[64];
  for (unsigned i = 0; i < COUNT(steps); i++) {
    steps[i].operation = next_random() % COUNT(operations);
    steps[i].key = next_random();
  }
  for (int round = 0; round < 250; round++) {
    uint32_t start = next_random(), x = start;
    for (unsigned i = 0; i < COUNT(steps); i++) x = operations[steps[i].operation](x, steps[i].key);
    uint32_t scrambled = x;
    for (unsigned i = COUNT(steps); i-- > 0;) x = undo(steps[i].operation, x, steps[i].key);
    expect(x == start, scrambled);
  }
}

OPAQUE static uint64_t multiply_add(uint64_t a, uint64_t b, uint64_t c) { return a * b + c; }

static void division(void) {
  for (int round = 0; round < 300; round++) {
    uint32_t a = next_random(), b = next_random() >> (a & 31) | 1;
    expect(multiply_add(a / b, b, a % b) == a && a % b < b, a / b);

    int32_t c = next_random(), d = (int32_t)next_random() >> (c & 15) | 1;
    expect((int64_t)multiply_add(c / d, d, c % d) == c && llabs(c % d) < llabs(d), c / d);

    uint64_t wide = (uint64_t)a << 32 | (uint32_t)c;
    expect(multiply_add(wide / b, b, wide % b) == wide && wide % b < b, wide / b);
  }
}

/* Newton's iteration against the square-root instruction. */
static void doubles(void) {
  for (int round = 0; round < 1500; round++) {
    double square = 1 + (next_random() >> 12) / 7.0, root = square;
    for (double last = HUGE_VAL; root < last; root = (root + square / root) / 2) last = root;
    expect(fabs(root - sqrt(square)) <= root * 0x1p-51, (int32_t)(root * 0x1p20));
  }
}

/* A rotation keeps a vector's length. */
static void floats(void) {
  for (int round = 0; round < 400; round++) {
    float x = (int16_t)next_random(), y = (int16_t)next_random(), length = sqrtf(x * x + y * y);
    for (int turn = 0; turn < 50; turn++) {
      float turned = 0.6f * x - 0.8f * y;
      y = 0.8f * x + 0.6f * y;
      x = turned;
    }
    expect(fabs(sqrt((double)x * x + (double)y * y) - length) <= length * 1e-4, (int32_t)(x * 256));
  }
}

static const struct {
  const char *name;
  void (*run)(void);
} phases[] = {
  {"recursion", recursion}, {"long jumps", long_jumps}, {"indirect jumps", indirect_jumps},
  {"division", division},   {"doubles", doubles},       {"floats", floats},
};

int main(void) {
  board_start_timer(TIMER_PERIOD, on_timer);
  for (unsigned i = 0; i < COUNT(phases) && !failed; i++) {
    phases[i].run();
    printf("%-14s %-6s results %08x  interrupts %4u at %08x\n", phases[i].name, failed ? "FAILED" : "ok",
           (unsigned)result_hash, (unsigned)interrupt_count, (unsigned)interrupt_hash);
  }
  board_stop_timer();
  failed |= interrupt_count == 0 || interrupt_total != interrupt_count / 2.0;
  puts(failed ? "stress failed" : "stress passed");
  return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
