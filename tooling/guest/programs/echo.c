/* Echoes console lines in upper case. The lines "quit", "fail" and "crash" end it, each in its own way. */
#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FAIL_STATUS 3

/* A line ends with LF from a pipe, CR from a terminal, or both. One that is too long comes in pieces. */
static void read_line(char *line, size_t size) {
  static int previous;
  size_t length = 0;
  while (length < size - 1) {
    int c = getchar(), after_return = previous == '\r';
    previous = c;
    if (c == EOF) exit(EXIT_SUCCESS);
    if (c == '\n' && after_return) continue;
    if (c == '\n' || c == '\r') break;
    line[length++] = c;
  }
  line[length] = '\0';
}

/* Hidden from the optimizer, which would otherwise see the misalignment and load bytes. */
__attribute__((noipa)) uint32_t misbehave(const volatile uint32_t *misaligned) { return *misaligned; }

int main(void) {
  _Alignas(uint32_t) char line[256];
  puts("ready");
  for (;;) {
    read_line(line, sizeof line);
    if (strcmp(line, "quit") == 0) return EXIT_SUCCESS;
    if (strcmp(line, "fail") == 0) return FAIL_STATUS;
    if (strcmp(line, "crash") == 0) misbehave((const uint32_t *)(line + 1));
    for (char *c = line; *c != '\0'; c++) *c = toupper((unsigned char)*c);
    puts(line);
  }
}
