/* Sorting and searching (C11 7.22.5). qsort is a heapsort: no recursion, no memory and no bad case. */
#include <stdlib.h>

typedef int (*Comparison)(const void *, const void *);

static void swap(char *a, char *b, size_t size) {
  for (size_t i = 0; i < size; i++) {
    char kept = a[i];
    a[i] = b[i];
    b[i] = kept;
  }
}

static void sift_down(char *heap, size_t parent, size_t count, size_t size, Comparison compare) {
  while (parent < count / 2) {
    size_t child = 2 * parent + 1;
    if (child + 1 < count && compare(heap + child * size, heap + (child + 1) * size) < 0) child++;
    if (compare(heap + parent * size, heap + child * size) >= 0) return;
    swap(heap + parent * size, heap + child * size, size);
    parent = child;
  }
}

void qsort(void *items, size_t count, size_t size, Comparison compare) {
  char *heap = items;
  for (size_t parent = count / 2; parent-- > 0;) sift_down(heap, parent, count, size, compare);
  while (count-- > 1) {
    swap(heap, heap + count * size, size);
    sift_down(heap, 0, count, size, compare);
  }
}

void *bsearch(const void *key, const void *items, size_t count, size_t size, Comparison compare) {
  for (size_t low = 0, high = count; low < high;) {
    size_t middle = low + (high - low) / 2;
    char *item = (char *)items + middle * size;
    int order = compare(key, item);
    if (order == 0) return item;
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  return NULL;
}
