/* Reading integers from text, and their absolute values (C11 7.22.1 and 7.22.6). */
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>

#define MAX_BASE 36

typedef struct {
  unsigned long magnitude;
  bool negative, overflowed;
} Integer;

static int digit_value(int c) {
  if (isdigit(c)) return c - '0';
  return isalpha(c) ? tolower(c) - 'a' + 10 : MAX_BASE;
}

static Integer read_integer(const char *text, char **end, int base) {
  Integer number = {0};
  if (end) *end = (char *)text;
  if (base < 0 || base == 1 || base > MAX_BASE) {
    errno = EINVAL;
    return number;
  }

  while (isspace(*text)) text++;
  if (*text == '+' || *text == '-') number.negative = *text++ == '-';
  if ((base == 0 || base == 16) && text[0] == '0' && tolower(text[1]) == 'x' && isxdigit(text[2])) {
    text += 2;
    base = 16;
  } else if (base == 0) {
    base = *text == '0' ? 8 : 10;
  }

  for (int digit; (digit = digit_value(*text)) < base; text++) {
    number.overflowed |= __builtin_mul_overflow(number.magnitude, (unsigned)base, &number.magnitude);
    number.overflowed |= __builtin_add_overflow(number.magnitude, (unsigned)digit, &number.magnitude);
    if (end) *end = (char *)text + 1;
  }
  return number;
}

unsigned long strtoul(const char *restrict text, char **restrict end, int base) {
  Integer number = read_integer(text, end, base);
  if (number.overflowed) {
    errno = ERANGE;
    return ULONG_MAX;
  }
  return number.negative ? -number.magnitude : number.magnitude;
}

long strtol(const char *restrict text, char **restrict end, int base) {
  Integer number = read_integer(text, end, base);
  if (number.overflowed || number.magnitude > (unsigned long)LONG_MAX + number.negative) {
    errno = ERANGE;
    return number.negative ? LONG_MIN : LONG_MAX;
  }
  return number.negative ? -number.magnitude : number.magnitude;
}

int atoi(const char *text) { return strtol(text, NULL, 10); }
long atol(const char *text) { return strtol(text, NULL, 10); }

int abs(int value) { return value < 0 ? -value : value; }
long labs(long value) { return value < 0 ? -value : value; }
long long llabs(long long value) { return value < 0 ? -value : value; }
