/* The printf family: formatted text to a stream or to memory (C11 7.21.6). */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "format.h"

typedef struct {
  Sink sink;
  FILE *stream;
  bool failed;
} StreamSink;

typedef struct {
  Sink sink;
  char *next;
  size_t room;
} MemorySink;

static void write_to_stream(Sink *sink, const char *text, size_t length) {
  StreamSink *to = (StreamSink *)sink;
  to->failed |= fwrite(text, 1, length, to->stream) != length;
}

static void write_to_memory(Sink *sink, const char *text, size_t length) {
  MemorySink *to = (MemorySink *)sink;
  if (length > to->room) length = to->room;
  to->next = mempcpy(to->next, text, length);
  to->room -= length;
}

int vfprintf(FILE *restrict stream, const char *restrict format, va_list arguments) {
  StreamSink to = {.sink.write = write_to_stream, .stream = stream};
  int length = __format(&to.sink, format, arguments);
  return to.failed ? -1 : length;
}

int vsnprintf(char *restrict buffer, size_t size, const char *restrict format, va_list arguments) {
  MemorySink to = {.sink.write = write_to_memory, .next = buffer, .room = size > 0 ? size - 1 : 0};
  int length = __format(&to.sink, format, arguments);
  if (size > 0) *to.next = '\0';
  return length;
}

int vprintf(const char *restrict format, va_list arguments) { return vfprintf(stdout, format, arguments); }

int vsprintf(char *restrict buffer, const char *restrict format, va_list arguments) {
  return vsnprintf(buffer, SIZE_MAX, format, arguments);
}

int fprintf(FILE *restrict stream, const char *restrict format, ...) {
  va_list arguments;
  va_start(arguments, format);
  int length = vfprintf(stream, format, arguments);
  va_end(arguments);
  return length;
}

int printf(const char *restrict format, ...) {
  va_list arguments;
  va_start(arguments, format);
  int length = vfprintf(stdout, format, arguments);
  va_end(arguments);
  return length;
}

int snprintf(char *restrict buffer, size_t size, const char *restrict format, ...) {
  va_list arguments;
  va_start(arguments, format);
  int length = vsnprintf(buffer, size, format, arguments);
  va_end(arguments);
  return length;
}

int sprintf(char *restrict buffer, const char *restrict format, ...) {
  va_list arguments;
  va_start(arguments, format);
  int length = vsprintf(buffer, format, arguments);
  va_end(arguments);
  return length;
}
