/* Error messages on stderr, with the text of a status code or of errno. */
#pragma once
#include <rtems/fatal.h>
#include <stdarg.h>

typedef uintptr_t rtems_error_code_t;

#define RTEMS_ERROR_ERRNO 0x40000000
#define RTEMS_ERROR_PANIC 0x20000000
#define RTEMS_ERROR_ABORT 0x10000000
#define RTEMS_ERROR_MASK (RTEMS_ERROR_ERRNO | RTEMS_ERROR_PANIC | RTEMS_ERROR_ABORT)

/* `code` is a status code with any of the flags. PANIC and ABORT end the program. */
int rtems_error(rtems_error_code_t code, const char *format, ...);
int rtems_verror(rtems_error_code_t code, const char *format, va_list);
