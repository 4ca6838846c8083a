/* Polled console input and output, which may be used anywhere. */
#pragma once
#include <rtems/score/basedefs.h>
#include <stdarg.h>

typedef void (*BSP_output_char_function_type)(char);
typedef int (*BSP_polling_getchar_function_type)(void);

/* The functions below go through these, so an application can redirect them. */
extern BSP_output_char_function_type BSP_output_char;
extern BSP_polling_getchar_function_type BSP_poll_char;

RTEMS_PRINTFLIKE(1, 2) int printk(const char *format, ...);
int vprintk(const char *format, va_list);
int putk(const char *line);
void rtems_putc(char);
void rtems_put_char(int, void *unused);
/* Returns -1 if no byte is waiting. */
int getchark(void);
