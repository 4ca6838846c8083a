/* The partition manager. */
#pragma once
#include <rtems/rtems/attr.h>
#include <rtems/rtems/types.h>

#define RTEMS_PARTITION_ALIGNMENT CPU_SIZEOF_POINTER

rtems_status_code rtems_partition_create(rtems_name, void *start, uintptr_t length, size_t buffer_size,
                                         rtems_attribute, rtems_id *);
rtems_status_code rtems_partition_ident(rtems_name, uint32_t node, rtems_id *);
rtems_status_code rtems_partition_delete(rtems_id);
rtems_status_code rtems_partition_get_buffer(rtems_id, void **buffer);
rtems_status_code rtems_partition_return_buffer(rtems_id, void *buffer);
