/* The region manager. */
#pragma once
#include <rtems/rtems/attr.h>
#include <rtems/rtems/options.h>
#include <rtems/rtems/types.h>

rtems_status_code rtems_region_create(rtems_name, void *start, uintptr_t length, uintptr_t page_size,
                                      rtems_attribute, rtems_id *);
rtems_status_code rtems_region_ident(rtems_name, rtems_id *);
rtems_status_code rtems_region_delete(rtems_id);
rtems_status_code rtems_region_extend(rtems_id, void *start, uintptr_t length);
rtems_status_code rtems_region_get_segment(rtems_id, uintptr_t size, rtems_option, rtems_interval timeout,
                                           void **segment);
rtems_status_code rtems_region_return_segment(rtems_id, void *segment);
rtems_status_code rtems_region_get_segment_size(rtems_id, void *segment, uintptr_t *size);
rtems_status_code rtems_region_resize_segment(rtems_id, void *segment, uintptr_t size, uintptr_t *previous);
rtems_status_code rtems_region_get_information(rtems_id, Heap_Information_block *);
rtems_status_code rtems_region_get_free_information(rtems_id, Heap_Information_block *);
