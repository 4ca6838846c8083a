#pragma once
#include <rtems/score/cpuopts.h>

/* The release of RTEMS whose API this is, marked as the simulator's. */
const char *rtems_version(void);
const char *rtems_get_version_string(void);
const char *rtems_get_copyright_notice(void);

static __inline__ int rtems_version_major(void) { return __RTEMS_MAJOR__; }
static __inline__ int rtems_version_minor(void) { return __RTEMS_MINOR__; }
static __inline__ int rtems_version_revision(void) { return __RTEMS_REVISION__; }
