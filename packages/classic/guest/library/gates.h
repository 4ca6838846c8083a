/* The gates that only the library calls. docs/executable-format.md defines them. */
#pragma once
#include <rtems.h>

#define NANOSECONDS_A_SECOND 1000000000u

/* Either pointer may be NULL. Returns whether the time of day has been set. */
bool _Clock_Read(uint64_t *uptime, uint64_t *boot_time);

void _Console_Write(const char *bytes, size_t count);
int _Console_Read(void);

typedef enum { PROGRAM_HEAP, WORKSPACE } Heap;

void *_Heap_Take(Heap, size_t size, size_t alignment);
bool _Heap_Give(Heap, void *);
size_t _Heap_Size_of(Heap, void *);
bool _Heap_Resize(Heap, void *, size_t);
void _Heap_Describe(Heap, Heap_Information_block *);

rtems_status_code _Objects_Set_classic_name(rtems_id, rtems_name);

rtems_status_code _Thread_Get_CPU_time(rtems_id, uint64_t *nanoseconds);
void _Thread_Kill_zombies(void);
/* NULL until the first thread exists. */
rtems_tcb *_Thread_Get_control_block(void);

/* The second half of a control block starts as zeros, and is the library's. */
typedef struct {
  uint64_t cpu_time_at_reset;
  int error_number;
} ThreadData;

static inline ThreadData *data_of(rtems_tcb *thread) { return (ThreadData *)((char *)thread + 32); }
