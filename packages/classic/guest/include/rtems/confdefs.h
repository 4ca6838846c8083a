/* Turns the CONFIGURE_ options into the system's configuration, in the one file that defines CONFIGURE_INIT. */
#pragma once
#include <bsp.h>
#include <rtems.h>

#define CONFIGURE_MESSAGE_BUFFERS_FOR_QUEUE(count, size) \
  ((count) * (RTEMS_ALIGN_UP(size, sizeof(uintptr_t)) + sizeof(RTEMS_MESSAGE_QUEUE_BUFFER(0))) + 32)

#ifdef CONFIGURE_INIT
#include <rtems/confdefs/unsupported.h>

#include <rtems/confdefs/defaults.h>

#include <rtems/confdefs/checks.h>

#include <rtems/confdefs/tables.h>
#endif
