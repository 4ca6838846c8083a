/* The ways in which a program ends. All lead to rtems_fatal. */
#include <assert.h>
#include <errno.h>
#include <platform.h>
#include <rtems/bspIo.h>
#include <rtems/error.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../libc/format.h"

void rtems_shutdown_executive(uint32_t status) { rtems_fatal(RTEMS_FATAL_SOURCE_EXIT, status); }
void rtems_fatal_error_occurred(uint32_t code) { rtems_fatal(INTERNAL_ERROR_RTEMS_API, code); }
void __platform_exit(int status) { rtems_shutdown_executive(status); }
void _exit(int status) { rtems_shutdown_executive(status); }

void rtems_panic(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vprintk(format, arguments);
  va_end(arguments);
  rtems_fatal(RTEMS_FATAL_SOURCE_PANIC, (rtems_fatal_code)format);
}

void __assertion_failed(const char *condition, const char *file, int line, const char *function) {
  rtems_assert_context context = {file, line, function, condition};
  printk("assertion \"%s\" failed: file \"%s\", line %d, function: %s\n", condition, file, line, function);
  rtems_fatal(RTEMS_FATAL_SOURCE_ASSERT, (rtems_fatal_code)&context);
}

int rtems_verror(rtems_error_code_t code, const char *format, va_list arguments) {
  int error_number = code & RTEMS_ERROR_ERRNO ? errno : 0;
  rtems_status_code status = code & ~RTEMS_ERROR_MASK;
  int length = vfprintf(stderr, format, arguments);
  if (status != RTEMS_SUCCESSFUL) length += fprintf(stderr, " (status: %s)", rtems_status_text(status));
  if (error_number != 0) length += fprintf(stderr, " (errno: %s)", strerror(error_number));
  length += fprintf(stderr, "\n");
  if (code & RTEMS_ERROR_PANIC) _exit(error_number != 0 ? error_number : EXIT_FAILURE);
  if (code & RTEMS_ERROR_ABORT) abort();
  return length;
}

int rtems_error(rtems_error_code_t code, const char *format, ...) {
  RETURN_WITH_ARGUMENTS(format, rtems_verror(code, format, arguments));
}
