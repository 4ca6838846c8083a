/* The workspace, and snapshots of all resources. */
#include <rtems/libcsupport.h>
#include <string.h>

#include "gates.h"

bool rtems_workspace_get_information(Heap_Information_block *information) {
  if (information) _Heap_Describe(WORKSPACE, information);
  return information != NULL;
}

bool rtems_workspace_allocate(size_t size, void **result) {
  void *memory = result && size > 0 ? _Heap_Take(WORKSPACE, size, CPU_HEAP_ALIGNMENT) : NULL;
  if (memory) *result = memory;
  return memory != NULL;
}

bool rtems_workspace_free(void *memory) { return !memory || _Heap_Give(WORKSPACE, memory); }

/* Blocks that have been taken are chained through their first word. */
static bool take(void **chain, size_t size) {
  void *block;
  if (!rtems_workspace_allocate(size < sizeof block ? sizeof block : size, &block)) return false;
  *(void **)block = *chain;
  *chain = block;
  return true;
}

/* Returns the size taken, which is less than the free block by its header, or 0. */
static size_t take_largest(void **chain) {
  Heap_Information_block information;
  _Heap_Describe(WORKSPACE, &information);
  size_t size = information.Free.largest;
  while (size > 0 && !take(chain, size)) size--;
  return size;
}

static void *take_all_but(void *spared) {
  void *chain = NULL;
  while (take_largest(&chain) > 0) continue;
  rtems_workspace_greedy_free(spared);
  return chain;
}

void *rtems_workspace_greedy_allocate(const uintptr_t *block_sizes, size_t block_count) {
  void *spared = NULL;
  _Thread_Kill_zombies();
  for (size_t i = 0; i < block_count; i++) take(&spared, block_sizes[i]);
  return take_all_but(spared);
}

void *rtems_workspace_greedy_allocate_all_except_largest(uintptr_t *allocatable_size) {
  void *spared = NULL;
  _Thread_Kill_zombies();
  *allocatable_size = take_largest(&spared);
  return take_all_but(spared);
}

void rtems_workspace_greedy_free(void *chain) {
  while (chain) {
    void *next = *(void **)chain;
    _Heap_Give(WORKSPACE, chain);
    chain = next;
  }
}

void rtems_resource_snapshot_take(rtems_resource_snapshot *snapshot) {
  memset(snapshot, 0, sizeof *snapshot);
  _Thread_Kill_zombies();
  _Heap_Describe(WORKSPACE, &snapshot->workspace_info);
  _Heap_Describe(PROGRAM_HEAP, &snapshot->heap_info);
  for (int the_class = OBJECTS_RTEMS_TASKS; the_class <= OBJECTS_RTEMS_BARRIERS; the_class++) {
    rtems_object_api_class_information objects;
    rtems_object_get_class_information(OBJECTS_CLASSIC_API, the_class, &objects);
    snapshot->active_objects[the_class] = objects.maximum - objects.unallocated;
  }
}

bool rtems_resource_snapshot_equal(const rtems_resource_snapshot *a, const rtems_resource_snapshot *b) {
  return memcmp(a, b, sizeof *a) == 0;
}

bool rtems_resource_snapshot_check(const rtems_resource_snapshot *snapshot) {
  rtems_resource_snapshot now;
  rtems_resource_snapshot_take(&now);
  return rtems_resource_snapshot_equal(&now, snapshot);
}
