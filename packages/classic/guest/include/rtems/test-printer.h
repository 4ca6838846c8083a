#pragma once
#include <rtems/printer.h>

/* Where a test's output goes. At first it is printk. */
extern rtems_printer rtems_test_printer;

RTEMS_PRINTFLIKE(1, 2) int rtems_test_printf(const char *format, ...);
