/* The printf family: formatted text to a stream or to memory (C11 7.21.6). */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "format.h"

typedef struct {
  Sink sink;
  bool (*write)(void *device, const char *text, size_t length);
  void *device;
  bool failed;
  size_t length;
  char text[LINE_BYTES];
} DeviceSink;

typedef struct {
  Sink sink;
  char *next;
  size_t room;
} MemorySink;

static void flush(DeviceSink *to) {
  if (to->length > 0) to->failed |= !to->write(to->device, to->text, to->length);
  to->length = 0;
}

static void write_to_device(Sink *sink, const char *text, size_t length) {
  DeviceSink *to = (DeviceSink *)sink;
  while (length-- > 0) {
    if (to->length == LINE_BYTES) flush(to);
    to->text[to->length++] = *text++;
  }
}

int __format_buffered(bool (*write)(void *, const char *, size_t), void *device, const char *format,
                      va_list arguments) {
  DeviceSink to = {.sink.write = write_to_device, .write = write, .device = device};
  int length = __format(&to.sink, format, arguments);
  flush(&to);
  return to.failed ? -1 : length;
}

static bool write_to_stream(void *stream, const char *text, size_t length) {
  return fwrite(text, 1, length, stream) == length;
}

static void write_to_memory(Sink *sink, const char *text, size_t length) {
  MemorySink *to = (MemorySink *)sink;
  if (length > to->room) length = to->room;
  to->next = mempcpy(to->next, text, length);
  to->room -= length;
}

int vfprintf(FILE *restrict stream, const char *restrict format, va_list arguments) {
  return __format_buffered(write_to_stream, stream, format, arguments);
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
  RETURN_WITH_ARGUMENTS(format, vfprintf(stream, format, arguments));
}

int printf(const char *restrict format, ...) {
  RETURN_WITH_ARGUMENTS(format, vfprintf(stdout, format, arguments));
}

int snprintf(char *restrict buffer, size_t size, const char *restrict format, ...) {
  RETURN_WITH_ARGUMENTS(format, vsnprintf(buffer, size, format, arguments));
}

int sprintf(char *restrict buffer, const char *restrict format, ...) {
  RETURN_WITH_ARGUMENTS(format, vsprintf(buffer, format, arguments));
}
