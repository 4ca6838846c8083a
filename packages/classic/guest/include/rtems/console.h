/* /dev/console, which CONFIGURE_APPLICATION_NEEDS_CONSOLE_DRIVER adds. A read ends with its line. */
#pragma once
#include <rtems/io.h>

_IO_Entry console_initialize, console_read, console_write;

#define CONSOLE_DEVICE_NAME "/dev/console"
#define CONSOLE_DRIVER_TABLE_ENTRY {console_initialize, NULL, NULL, console_read, console_write, NULL}
