/* The semaphore manager. */
#pragma once
#include <rtems/rtems/attr.h>
#include <rtems/rtems/options.h>
#include <rtems/rtems/types.h>

rtems_status_code rtems_semaphore_create(rtems_name, uint32_t count, rtems_attribute, rtems_task_priority ceiling,
                                         rtems_id *);
rtems_status_code rtems_semaphore_ident(rtems_name, uint32_t node, rtems_id *);
rtems_status_code rtems_semaphore_delete(rtems_id);
rtems_status_code rtems_semaphore_obtain(rtems_id, rtems_option, rtems_interval timeout);
rtems_status_code rtems_semaphore_release(rtems_id);
rtems_status_code rtems_semaphore_flush(rtems_id);
rtems_status_code rtems_semaphore_set_priority(rtems_id semaphore, rtems_id scheduler, rtems_task_priority,
                                               rtems_task_priority *previous);
