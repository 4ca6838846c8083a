/* A destination for reports. */
#pragma once
#include <rtems/score/basedefs.h>
#include <stdarg.h>
#include <stdio.h>

typedef int (*rtems_print_printer)(void *context, const char *format, va_list);

typedef struct rtems_printer {
  void *context;
  rtems_print_printer printer;
} rtems_printer;

RTEMS_PRINTFLIKE(2, 3) int rtems_printf(const rtems_printer *, const char *format, ...);
int rtems_vprintf(const rtems_printer *, const char *format, va_list);
int rtems_printk_printer(void *unused, const char *format, va_list);

void rtems_print_printer_empty(rtems_printer *);
void rtems_print_printer_printk(rtems_printer *);
void rtems_print_printer_printf(rtems_printer *);
void rtems_print_printer_fprintf(rtems_printer *, FILE *);
void rtems_print_printer_fprintf_putc(rtems_printer *);
