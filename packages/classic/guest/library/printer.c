#include <rtems/bspIo.h>
#include <rtems/printer.h>

#include "../libc/format.h"

int rtems_vprintf(const rtems_printer *printer, const char *format, va_list arguments) {
  return printer && printer->printer ? printer->printer(printer->context, format, arguments) : 0;
}

int rtems_printf(const rtems_printer *printer, const char *format, ...) {
  RETURN_WITH_ARGUMENTS(format, rtems_vprintf(printer, format, arguments));
}

int rtems_printk_printer(void *unused RTEMS_UNUSED, const char *format, va_list arguments) {
  return vprintk(format, arguments);
}

static int print_to_stream(void *stream, const char *format, va_list arguments) {
  return vfprintf(stream, format, arguments);
}

void rtems_print_printer_empty(rtems_printer *printer) { *printer = (rtems_printer){NULL, NULL}; }

void rtems_print_printer_printk(rtems_printer *printer) { *printer = (rtems_printer){NULL, rtems_printk_printer}; }

void rtems_print_printer_fprintf(rtems_printer *printer, FILE *stream) {
  *printer = (rtems_printer){stream, print_to_stream};
}

void rtems_print_printer_printf(rtems_printer *printer) { rtems_print_printer_fprintf(printer, stdout); }

/* It asks for fprintf's conversions on printk's device, and printk has them all. */
void rtems_print_printer_fprintf_putc(rtems_printer *printer) { rtems_print_printer_printk(printer); }
