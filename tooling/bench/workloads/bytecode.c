/* A stack machine counts the steps of Collatz sequences: an indirect jump every few instructions. */
#include "workload.h"

#define STARTS 40000

enum { PUSH, LOAD, STORE, ADD, MULTIPLY, AND, SHIFT_RIGHT, JUMP, JUMP_IF_ZERO, RETURN };
enum { NUMBER, STEPS };
enum { LOOP = 0, EVEN = 24, NEXT = 29, DONE = 40 };

static const int8_t collatz[] = {
  [LOOP] = LOAD, NUMBER, PUSH, -1, ADD, JUMP_IF_ZERO, DONE,
  LOAD, NUMBER, PUSH, 1, AND, JUMP_IF_ZERO, EVEN,
  LOAD, NUMBER, PUSH, 3, MULTIPLY, PUSH, 1, ADD, JUMP, NEXT,
  [EVEN] = LOAD, NUMBER, PUSH, 1, SHIFT_RIGHT,
  [NEXT] = STORE, NUMBER, LOAD, STEPS, PUSH, 1, ADD, STORE, STEPS, JUMP, LOOP,
  [DONE] = LOAD, STEPS, RETURN,
};

OPAQUE static uint32_t interpret(const int8_t *code, uint32_t argument) {
  uint32_t variables[] = {argument, 0}, stack[8], *top = stack;
  for (const int8_t *pc = code;;) {
    switch (*pc++) {
      case PUSH: *++top = *pc++; break;
      case LOAD: *++top = variables[*pc++]; break;
      case STORE: variables[*pc++] = *top--; break;
      case ADD: top--; top[0] += top[1]; break;
      case MULTIPLY: top--; top[0] *= top[1]; break;
      case AND: top--; top[0] &= top[1]; break;
      case SHIFT_RIGHT: top--; top[0] >>= top[1]; break;
      case JUMP: pc = code + *pc; break;
      case JUMP_IF_ZERO: pc = *top-- == 0 ? code + *pc : pc + 1; break;
      case RETURN: return *top;
      default: abort();
    }
  }
}

static uint32_t count_directly(uint32_t number) {
  uint32_t steps = 0;
  for (; number != 1; steps++) number = number & 1 ? 3 * number + 1 : number >> 1;
  return steps;
}

int main(void) {
  bool correct = true;
  uint32_t checksum = 0;
  for (uint32_t start = 1; start <= STARTS; start++) {
    uint32_t steps = interpret(collatz, start);
    correct &= steps == count_directly(start);
    checksum += steps;
  }
  return finish(correct, checksum);
}
