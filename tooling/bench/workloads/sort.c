/* Quicksort of random words: loads, stores and branches that cannot be predicted. */
#include "workload.h"

#define ROUNDS 32
#define COUNT 200000
#define SHORT_RUN 12

static uint32_t items[COUNT];

static void insertion_sort(uint32_t *run, int count) {
  for (int i = 1; i < count; i++) {
    uint32_t item = run[i];
    int to = i;
    for (; to > 0 && run[to - 1] > item; to--) run[to] = run[to - 1];
    run[to] = item;
  }
}

static void quicksort(uint32_t *run, int count) {
  while (count > SHORT_RUN) {
    uint32_t pivot = run[count / 2];
    int low = -1, high = count;
    for (;;) {
      while (run[++low] < pivot) continue;
      while (run[--high] > pivot) continue;
      if (low >= high) break;
      uint32_t kept = run[low];
      run[low] = run[high];
      run[high] = kept;
    }
    quicksort(run, low);
    run += low;
    count -= low;
  }
  insertion_sort(run, count);
}

int main(void) {
  bool correct = true;
  uint32_t checksum = 0;
  for (int round = 0; round < ROUNDS; round++) {
    uint32_t sum = 0;
    for (int i = 0; i < COUNT; i++) sum += items[i] = next_random();
    quicksort(items, COUNT);
    for (int i = 0; i < COUNT; i++) {
      correct &= i == 0 || items[i - 1] <= items[i];
      sum -= items[i];
      checksum = checksum * 31 + items[i];
    }
    correct &= sum == 0;
  }
  return finish(correct, checksum);
}
