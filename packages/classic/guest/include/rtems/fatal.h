/* The fatal error manager. */
#pragma once
#include <rtems/rtems/types.h>

typedef enum {
  INTERNAL_ERROR_CORE = 0,
  INTERNAL_ERROR_RTEMS_API = 1,
  INTERNAL_ERROR_POSIX_API = 2,
  RTEMS_FATAL_SOURCE_BDBUF = 3,
  RTEMS_FATAL_SOURCE_APPLICATION = 4,
  RTEMS_FATAL_SOURCE_EXIT = 5,
  RTEMS_FATAL_SOURCE_BSP = 6,
  RTEMS_FATAL_SOURCE_ASSERT = 7,
  RTEMS_FATAL_SOURCE_STACK_CHECKER = 8,
  RTEMS_FATAL_SOURCE_EXCEPTION = 9,
  RTEMS_FATAL_SOURCE_SMP = 10,
  RTEMS_FATAL_SOURCE_PANIC = 11,
  RTEMS_FATAL_SOURCE_INVALID_HEAP_FREE = 12,
  RTEMS_FATAL_SOURCE_HEAP = 13,
  RTEMS_FATAL_SOURCE_SPURIOUS_INTERRUPT = 14,
  RTEMS_FATAL_SOURCE_LAST = 0x7fffffff
} rtems_fatal_source, Internal_errors_Source;

/* The codes of INTERNAL_ERROR_CORE that can arise on the executive. */
typedef enum {
  INTERNAL_ERROR_TOO_LITTLE_WORKSPACE = 2,
  INTERNAL_ERROR_THREAD_EXITTED = 5,
  INTERNAL_ERROR_BAD_STACK_HOOK = 14,
  INTERNAL_ERROR_BAD_THREAD_DISPATCH_DISABLE_LEVEL = 30,
  INTERNAL_ERROR_BAD_THREAD_DISPATCH_ENVIRONMENT = 31,
  INTERNAL_ERROR_RTEMS_INIT_TASK_CREATE_FAILED = 32,
  INTERNAL_ERROR_ILLEGAL_USE_OF_FLOATING_POINT_UNIT = 38,
  INTERNAL_ERROR_IDLE_THREAD_CREATE_FAILED = 43
} Internal_errors_Core_list;

typedef uintptr_t rtems_fatal_code, Internal_errors_t;

/* What the code points to, for RTEMS_FATAL_SOURCE_EXCEPTION and RTEMS_FATAL_SOURCE_ASSERT. */
typedef CPU_Exception_frame rtems_exception_frame;

typedef struct {
  const char *file;
  int line;
  const char *function, *failed_expression;
} rtems_assert_context;

RTEMS_NO_RETURN void rtems_fatal(rtems_fatal_source, rtems_fatal_code);
RTEMS_NO_RETURN void rtems_fatal_error_occurred(uint32_t code);
RTEMS_NO_RETURN void rtems_shutdown_executive(uint32_t status);
RTEMS_NO_RETURN RTEMS_PRINTFLIKE(1, 2) void rtems_panic(const char *format, ...);

/* The enumerator's name, or "?". */
const char *rtems_fatal_source_text(rtems_fatal_source);
const char *rtems_internal_error_text(rtems_fatal_code);
