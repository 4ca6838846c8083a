/* There is one scheduler, on one processor. */
#pragma once
#include <rtems/rtems/types.h>

rtems_status_code rtems_scheduler_ident(rtems_name, rtems_id *);
rtems_status_code rtems_scheduler_ident_by_processor(uint32_t index, rtems_id *);
rtems_status_code rtems_scheduler_get_maximum_priority(rtems_id, rtems_task_priority *);

static __inline__ uint32_t rtems_scheduler_get_processor(void) { return 0; }
static __inline__ uint32_t rtems_scheduler_get_processor_maximum(void) { return 1; }
