/* malloc, on the executive's heap. `free` is a gate itself, so that a bad call is reported where it is made. */
#include <errno.h>
#include <rtems/libcsupport.h>
#include <stdlib.h>
#include <string.h>

#include "gates.h"

#define DIRTY_PATTERN 0xcf

void *aligned_alloc(size_t alignment, size_t size) {
  if (alignment == 0 || (alignment & (alignment - 1)) != 0) {
    errno = EINVAL;
    return NULL;
  }
  if (size == 0) return NULL;
  void *memory = _Heap_Take(PROGRAM_HEAP, size, alignment < CPU_HEAP_ALIGNMENT ? CPU_HEAP_ALIGNMENT : alignment);
  if (!memory) errno = ENOMEM;
  else if (_Library_Configuration.dirties_malloc) memset(memory, DIRTY_PATTERN, size);
  return memory;
}

void *malloc(size_t size) { return aligned_alloc(CPU_HEAP_ALIGNMENT, size); }

void *realloc(void *memory, size_t size) {
  if (!memory) return malloc(size);
  size_t capacity = _Heap_Size_of(PROGRAM_HEAP, memory);
  /* Without a capacity it is not an allocation, which free reports. */
  if (size == 0 || capacity == 0) {
    free(memory);
    return NULL;
  }
  if (_Heap_Resize(PROGRAM_HEAP, memory, size)) return memory;
  void *moved = malloc(size);
  if (!moved) return NULL;
  memcpy(moved, memory, capacity < size ? capacity : size);
  free(memory);
  return moved;
}

int malloc_info(Heap_Information_block *information) {
  if (!information) return -1;
  _Heap_Describe(PROGRAM_HEAP, information);
  return 0;
}

size_t malloc_free_space(void) {
  Heap_Information_block information;
  malloc_info(&information);
  return information.Free.largest;
}
