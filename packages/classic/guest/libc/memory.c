/* The mem* functions (C11 7.24). They move whole words wherever alignment allows. */
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef uintptr_t __attribute__((may_alias)) Word;

static bool is_aligned(const void *address) { return (uintptr_t)address % sizeof(Word) == 0; }

static bool align_together(const void *a, const void *b) {
  return ((uintptr_t)a ^ (uintptr_t)b) % sizeof(Word) == 0;
}

static void copy_upwards(char *to, const char *from, size_t count) {
  if (align_together(to, from)) {
    for (; count > 0 && !is_aligned(to); count--) *to++ = *from++;
    for (; count >= sizeof(Word); count -= sizeof(Word), to += sizeof(Word), from += sizeof(Word)) {
      *(Word *)to = *(const Word *)from;
    }
  }
  while (count-- > 0) *to++ = *from++;
}

static void copy_downwards(char *to, const char *from, size_t count) {
  if (align_together(to, from)) {
    for (; count > 0 && !is_aligned(to + count); count--) to[count - 1] = from[count - 1];
    while (count >= sizeof(Word)) {
      count -= sizeof(Word);
      *(Word *)(to + count) = *(const Word *)(from + count);
    }
  }
  while (count-- > 0) to[count] = from[count];
}

void *memcpy(void *restrict to, const void *restrict from, size_t count) {
  copy_upwards(to, from, count);
  return to;
}

void *mempcpy(void *restrict to, const void *restrict from, size_t count) {
  copy_upwards(to, from, count);
  return (char *)to + count;
}

void *memmove(void *to, const void *from, size_t count) {
  bool starts_inside_source = (uintptr_t)to - (uintptr_t)from < count;
  if (starts_inside_source) copy_downwards(to, from, count);
  else copy_upwards(to, from, count);
  return to;
}

void *memset(void *start, int value, size_t count) {
  unsigned char *to = start;
  Word pattern = (unsigned char)value;
  for (unsigned width = 8; width < 8 * sizeof(Word); width *= 2) pattern |= pattern << width;

  for (; count > 0 && !is_aligned(to); count--) *to++ = value;
  for (; count >= sizeof(Word); count -= sizeof(Word), to += sizeof(Word)) *(Word *)to = pattern;
  while (count-- > 0) *to++ = value;
  return start;
}

int memcmp(const void *left, const void *right, size_t count) {
  const unsigned char *a = left, *b = right;
  for (size_t i = 0; i < count; i++) {
    if (a[i] != b[i]) return a[i] - b[i];
  }
  return 0;
}

void *memchr(const void *start, int value, size_t count) {
  for (const unsigned char *at = start; count > 0; count--, at++) {
    if (*at == (unsigned char)value) return (void *)at;
  }
  return NULL;
}
