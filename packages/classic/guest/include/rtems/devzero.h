/* /dev/zero, which CONFIGURE_APPLICATION_NEEDS_ZERO_DRIVER adds. */
#pragma once
#include <rtems/devnull.h>

_IO_Entry dev_zero_initialize, dev_zero_read, dev_zero_control;

#define DEVZERO_DRIVER_TABLE_ENTRY {dev_zero_initialize, NULL, NULL, dev_zero_read, null_write, dev_zero_control}
