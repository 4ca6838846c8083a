/* Names, units of time, and the workspace. */
#pragma once
#include <rtems/config.h>

#define RTEMS_MILLISECONDS_TO_MICROSECONDS(milliseconds) ((milliseconds) * 1000UL)
#define RTEMS_MICROSECONDS_TO_TICKS(microseconds) ((microseconds) / rtems_configuration_get_microseconds_per_tick())
#define RTEMS_MILLISECONDS_TO_TICKS(milliseconds) \
  RTEMS_MICROSECONDS_TO_TICKS(RTEMS_MILLISECONDS_TO_MICROSECONDS(milliseconds))

static __inline__ bool rtems_is_name_valid(rtems_name name) { return name != 0; }

static __inline__ void rtems_name_to_characters(rtems_name name, char *a, char *b, char *c, char *d) {
  *a = (char)(name >> 24);
  *b = (char)(name >> 16);
  *c = (char)(name >> 8);
  *d = (char)name;
}

bool rtems_workspace_get_information(Heap_Information_block *);
bool rtems_workspace_allocate(size_t, void **);
bool rtems_workspace_free(void *);

/* For testing what happens when memory runs out: these take all of it but the blocks named. */
void *rtems_workspace_greedy_allocate(const uintptr_t *block_sizes, size_t block_count);
void *rtems_workspace_greedy_allocate_all_except_largest(uintptr_t *allocatable_size);
void rtems_workspace_greedy_free(void *taken);
