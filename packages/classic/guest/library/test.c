#include <rtems/test-info.h>
#include <rtems/test-printer.h>

#include "../libc/format.h"

rtems_printer rtems_test_printer = {NULL, rtems_printk_printer};

int rtems_test_printf(const char *format, ...) {
  RETURN_WITH_ARGUMENTS(format, rtems_vprintf(&rtems_test_printer, format, arguments));
}

int rtems_test_begin(const char *name, RTEMS_TEST_STATE state) {
  static const char *const states[] = {"EXPECTED_PASS", "EXPECTED_FAIL", "USER_INPUT", "INDETERMINATE", "BENCHMARK"};
  return rtems_test_printf("\n\n*** BEGIN OF TEST %s ***\n*** TEST VERSION: %s\n*** TEST STATE: %s\n"
                           "*** TEST BUILD:\n*** TEST TOOLS: %s\n",
                           name, rtems_version(), states[state], __VERSION__);
}

int rtems_test_end(const char *name) { return rtems_test_printf("\n*** END OF TEST %s ***\n\n", name); }

void rtems_test_exit(int status) { rtems_shutdown_executive(status); }
