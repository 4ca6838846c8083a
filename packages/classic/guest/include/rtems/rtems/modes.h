#pragma once
#include <rtems/score/cpu.h>

typedef uint32_t rtems_mode;

#define RTEMS_DEFAULT_MODES 0
#define RTEMS_CURRENT_MODE 0
#define RTEMS_ALL_MODE_MASKS 0xffff

#define RTEMS_INTERRUPT_MASK CPU_MODES_INTERRUPT_MASK
#define RTEMS_INTERRUPT_LEVEL(level) ((level) & RTEMS_INTERRUPT_MASK)
#define RTEMS_PREEMPT_MASK 0x100
#define RTEMS_PREEMPT 0
#define RTEMS_NO_PREEMPT 0x100
#define RTEMS_TIMESLICE_MASK 0x200
#define RTEMS_NO_TIMESLICE 0
#define RTEMS_TIMESLICE 0x200
#define RTEMS_ASR_MASK 0x400
#define RTEMS_ASR 0
#define RTEMS_NO_ASR 0x400

static __inline__ rtems_mode rtems_interrupt_level_body(uint32_t level) { return RTEMS_INTERRUPT_LEVEL(level); }
