/* First fit over a free list in address order, which lets a freed block merge with both neighbours. */
#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* The header before every block. All sizes are multiples of its own, so all blocks stay aligned. */
typedef struct Block {
  _Alignas(max_align_t) size_t size; /* in bytes, with the header */
  struct Block *next_free;
} Block;

/* From the start file or the linker script. */
extern char __heap_start[], __heap_end[];

static Block *free_list;
static bool heap_is_ready;

static size_t round_down(size_t bytes) { return bytes - bytes % sizeof(Block); }
static size_t round_up(size_t bytes) { return round_down(bytes + sizeof(Block) - 1); }
static Block *end_of(Block *block) { return (Block *)((char *)block + block->size); }

static void prepare_heap(void) {
  uintptr_t start = round_up((uintptr_t)__heap_start), end = round_down((uintptr_t)__heap_end);
  heap_is_ready = true;
  if (start >= end) return;
  free_list = (Block *)start;
  *free_list = (Block){.size = end - start};
}

static void *out_of_memory(void) {
  errno = ENOMEM;
  return NULL;
}

void *malloc(size_t bytes) {
  if (!heap_is_ready) prepare_heap();
  if (bytes > PTRDIFF_MAX) return out_of_memory();
  size_t size = sizeof(Block) + round_up(bytes);

  for (Block **link = &free_list; *link; link = &(*link)->next_free) {
    Block *block = *link;
    if (block->size < size) continue;
    size_t spare = block->size - size;
    *link = block->next_free;
    if (spare > sizeof(Block)) {
      block->size = size;
      *link = end_of(block);
      **link = (Block){.size = spare, .next_free = block->next_free};
    }
    return block + 1;
  }
  return out_of_memory();
}

static void merge_with_next(Block *block) {
  Block *next = block->next_free;
  if (end_of(block) != next) return;
  block->size += next->size;
  block->next_free = next->next_free;
}

void free(void *memory) {
  if (!memory) return;
  Block *block = (Block *)memory - 1, *previous = NULL, **link = &free_list;
  for (; *link && *link < block; link = &previous->next_free) previous = *link;
  block->next_free = *link;
  *link = block;
  merge_with_next(block);
  if (previous) merge_with_next(previous);
}

void *realloc(void *memory, size_t bytes) {
  if (!memory) return malloc(bytes);
  size_t capacity = ((Block *)memory - 1)->size - sizeof(Block);
  if (bytes <= capacity) return memory;
  void *larger = malloc(bytes);
  if (!larger) return NULL;
  memcpy(larger, memory, capacity);
  free(memory);
  return larger;
}
