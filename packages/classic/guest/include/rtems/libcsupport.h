/* The state of malloc's heap, and a check for leaks. */
#pragma once
#include <rtems/rtems/object.h>

/* The largest free block. */
size_t malloc_free_space(void);
int malloc_info(Heap_Information_block *);

typedef struct {
  Heap_Information_block workspace_info, heap_info;
  /* By class of the Classic API. */
  uint32_t active_objects[OBJECTS_RTEMS_BARRIERS + 1];
} rtems_resource_snapshot;

void rtems_resource_snapshot_take(rtems_resource_snapshot *);
bool rtems_resource_snapshot_equal(const rtems_resource_snapshot *, const rtems_resource_snapshot *);
/* Whether a snapshot taken now would be equal to this one. */
bool rtems_resource_snapshot_check(const rtems_resource_snapshot *);
