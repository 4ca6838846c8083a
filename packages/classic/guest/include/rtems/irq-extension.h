/* RTEMS 6 has moved these directives into the interrupt manager. */
#pragma once
#include <rtems/rtems/intr.h>
