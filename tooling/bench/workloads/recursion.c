/* Deep recursion over trees and numbers. On SPARC it overflows and underflows the register windows. */
#include "workload.h"

#define ROUNDS 100
#define TREE_DEPTH 15
#define FIBONACCI_INDEX 25

typedef struct Node {
  struct Node *left, *right;
  uint32_t value;
} Node;

static Node nodes[1 << TREE_DEPTH];
static unsigned used;
static uint32_t planted;

OPAQUE static Node *grow(int depth) {
  if (depth == 0) return NULL;
  Node *node = &nodes[used++];
  planted += node->value = next_random();
  node->left = grow(depth - 1);
  node->right = grow(depth - 1);
  return node;
}

OPAQUE static uint32_t total(const Node *node) {
  return node ? total(node->left) + node->value + total(node->right) : 0;
}

OPAQUE static uint32_t fibonacci(uint32_t n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

int main(void) {
  uint32_t expected = 0, harvested = 0;
  for (uint32_t n = 0, next = 1; n < FIBONACCI_INDEX; n++) {
    next += expected;
    expected = next - expected;
  }

  bool correct = true;
  for (int round = 0; round < ROUNDS; round++) {
    used = 0;
    harvested += total(grow(TREE_DEPTH));
    correct &= fibonacci(FIBONACCI_INDEX) == expected;
  }
  return finish(correct && harvested == planted, harvested);
}
