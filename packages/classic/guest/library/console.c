/* The console, under the C library's streams and under printk. */
#include <errno.h>
#include <platform.h>
#include <rtems/bspIo.h>
#include <rtems/score/threaddispatch.h>
#include <string.h>
#include <unistd.h>

#include "../libc/format.h"
#include "gates.h"

/* As on RTEMS, a carriage return goes before each line feed. A line that fits leaves in one piece. */
void __platform_write(const char *bytes, size_t count) {
  char piece[LINE_BYTES + 2];
  size_t length = 0;
  for (size_t i = 0; i < count; i++) {
    if (bytes[i] == '\n') piece[length++] = '\r';
    piece[length++] = bytes[i];
    if (length <= LINE_BYTES && i + 1 < count) continue;
    _Console_Write(piece, length);
    length = 0;
  }
}

/* Other tasks run meanwhile, if there is a clock to wake this one. A terminal's Enter key is a line feed. */
int __platform_read(void) {
  int byte;
  while ((byte = _Console_Read()) < 0) {
    if (_Library_Configuration.has_clock_driver && _Thread_Dispatch_is_enabled()) rtems_task_wake_after(1);
  }
  return byte == '\r' ? '\n' : byte;
}

static ssize_t bad_descriptor(void) {
  errno = EBADF;
  return -1;
}

ssize_t read(int descriptor, void *buffer, size_t size) {
  if (descriptor != STDIN_FILENO) return bad_descriptor();
  char *line = buffer;
  size_t length = 0;
  while (length < size && (line[length++] = __platform_read()) != '\n') continue;
  return length;
}

ssize_t write(int descriptor, const void *bytes, size_t count) {
  if (descriptor != STDOUT_FILENO && descriptor != STDERR_FILENO) return bad_descriptor();
  __platform_write(bytes, count);
  return count;
}

static void output_char(char c) { _Console_Write(&c, 1); }

BSP_output_char_function_type BSP_output_char = output_char;
BSP_polling_getchar_function_type BSP_poll_char = _Console_Read;

int getchark(void) { return BSP_poll_char ? BSP_poll_char() : -1; }

void rtems_putc(char c) {
  if (c == '\n') BSP_output_char('\r');
  BSP_output_char(c);
}

void rtems_put_char(int c, void *unused RTEMS_UNUSED) { rtems_putc(c); }

static bool write_for_kernel(void *unused RTEMS_UNUSED, const char *text, size_t length) {
  if (BSP_output_char == output_char) __platform_write(text, length);
  else while (length-- > 0) rtems_putc(*text++);
  return true;
}

int vprintk(const char *format, va_list arguments) {
  return __format_buffered(write_for_kernel, NULL, format, arguments);
}

int printk(const char *format, ...) { RETURN_WITH_ARGUMENTS(format, vprintk(format, arguments)); }

int putk(const char *line) { return printk("%s\n", line); }
