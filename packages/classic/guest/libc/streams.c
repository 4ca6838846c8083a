/* Character input and output on the console (C11 7.21.7 and 7.21.8). */
#include <platform.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "format.h"

struct __stream {
  bool is_output;
};

static FILE console_input = {.is_output = false}, console_output = {.is_output = true};

FILE *const stdin = &console_input;
FILE *const stdout = &console_output;
FILE *const stderr = &console_output;

size_t fwrite(const void *restrict items, size_t size, size_t count, FILE *restrict stream) {
  if (!stream->is_output || size == 0) return 0;
  __platform_write(items, size * count);
  return count;
}

int fputc(int c, FILE *stream) {
  unsigned char byte = c;
  return fwrite(&byte, 1, 1, stream) == 1 ? byte : EOF;
}

int fputs(const char *restrict text, FILE *restrict stream) {
  size_t length = strlen(text);
  return fwrite(text, 1, length, stream) == length ? 0 : EOF;
}

int putc(int c, FILE *stream) { return fputc(c, stream); }
int putchar(int c) { return fputc(c, stdout); }

/* GCC turns many a printf into this, so it too keeps a line in one piece. */
int puts(const char *text) {
  char line[LINE_BYTES];
  size_t length = strlen(text), head = length < LINE_BYTES ? 0 : length;
  if (head > 0) __platform_write(text, head);
  *(char *)mempcpy(line, text + head, length - head) = '\n';
  __platform_write(line, length - head + 1);
  return '\n';
}

/* Nothing is buffered, so all that was written has already left. */
int fflush(FILE *stream) { return stream && !stream->is_output ? EOF : 0; }

int fgetc(FILE *stream) { return stream->is_output ? EOF : __platform_read(); }
int getc(FILE *stream) { return fgetc(stream); }
int getchar(void) { return fgetc(stdin); }

char *fgets(char *restrict line, int size, FILE *restrict stream) {
  int length = 0, c = 0;
  if (size <= 0) return NULL;
  while (length < size - 1 && c != '\n' && (c = fgetc(stream)) != EOF) line[length++] = c;
  if (c == EOF && length == 0) return NULL;
  line[length] = '\0';
  return line;
}
