/* /dev/null, which CONFIGURE_APPLICATION_NEEDS_STUB_DRIVER adds. */
#pragma once
#include <rtems/io.h>

_IO_Entry null_initialize, null_read, null_write;

#define DEVNULL_DRIVER_TABLE_ENTRY {null_initialize, NULL, NULL, null_read, null_write, NULL}
