/* Splitting text, and comparing it without regard to case. */
#include <ctype.h>
#include <stdint.h>
#include <string.h>

char *strtok_r(char *restrict text, const char *restrict separators, char **restrict rest) {
  if (!text) text = *rest;
  if (!text) return NULL;
  text += strspn(text, separators);
  *rest = strpbrk(text, separators);
  if (*rest) *(*rest)++ = '\0';
  return *text != '\0' ? text : NULL;
}

char *strtok(char *restrict text, const char *restrict separators) {
  static char *rest;
  return strtok_r(text, separators, &rest);
}

int strncasecmp(const char *a, const char *b, size_t limit) {
  for (size_t i = 0; i < limit; i++) {
    int difference = tolower((unsigned char)a[i]) - tolower((unsigned char)b[i]);
    if (difference != 0 || a[i] == '\0') return difference;
  }
  return 0;
}

int strcasecmp(const char *a, const char *b) { return strncasecmp(a, b, SIZE_MAX); }
