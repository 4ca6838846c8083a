#pragma once
#include <stdint.h>

typedef uint32_t rtems_option;

#define RTEMS_DEFAULT_OPTIONS 0
#define RTEMS_WAIT 0
#define RTEMS_NO_WAIT 0x1
#define RTEMS_EVENT_ALL 0
#define RTEMS_EVENT_ANY 0x2
