/* The processor time that each task has had. */
#pragma once
#include <rtems/printer.h>

void rtems_cpu_usage_report(void);
void rtems_cpu_usage_report_with_plugin(const rtems_printer *);
void rtems_cpu_usage_reset(void);
