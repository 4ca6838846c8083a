/* The interrupt manager. */
#pragma once
#include <rtems/rtems/options.h>
#include <rtems/rtems/types.h>

typedef uint32_t rtems_vector_number;
typedef uint32_t rtems_interrupt_level;
typedef void rtems_isr;
typedef rtems_isr (*rtems_isr_entry)(rtems_vector_number);
typedef void (*rtems_interrupt_handler)(void *argument);

/* This one takes a vector of the processor. */
rtems_status_code rtems_interrupt_catch(rtems_isr_entry, rtems_vector_number, rtems_isr_entry *previous);
bool rtems_interrupt_is_in_progress(void);

#define rtems_interrupt_local_disable(level) _CPU_ISR_Disable(level)
#define rtems_interrupt_local_enable(level) _CPU_ISR_Enable(level)
#define rtems_interrupt_disable(level) _CPU_ISR_Disable(level)
#define rtems_interrupt_enable(level) _CPU_ISR_Enable(level)
#define rtems_interrupt_flash(level) \
  do {                               \
    rtems_interrupt_level _flashed;  \
    _CPU_ISR_Enable(level);          \
    _CPU_ISR_Disable(_flashed);      \
  } while (0)

/* With one processor, a lock is no more than disabled interrupts. */
typedef struct {
  char _unused;
} rtems_interrupt_lock;

typedef struct {
  rtems_interrupt_level _level;
} rtems_interrupt_lock_context;

#define RTEMS_INTERRUPT_LOCK_INITIALIZER(name) {0}
#define RTEMS_INTERRUPT_LOCK_DECLARE(qualifier, lock)
#define RTEMS_INTERRUPT_LOCK_DEFINE(qualifier, lock, name)
#define RTEMS_INTERRUPT_LOCK_MEMBER(lock)
#define RTEMS_INTERRUPT_LOCK_REFERENCE(name, target)
#define rtems_interrupt_lock_initialize(lock, name) ((void)0)
#define rtems_interrupt_lock_destroy(lock) ((void)0)
#define rtems_interrupt_lock_interrupt_disable(context) _CPU_ISR_Disable((context)->_level)
#define rtems_interrupt_lock_acquire(lock, context) _CPU_ISR_Disable((context)->_level)
#define rtems_interrupt_lock_release(lock, context) _CPU_ISR_Enable((context)->_level)
#define rtems_interrupt_lock_acquire_isr(lock, context) ((void)(context))
#define rtems_interrupt_lock_release_isr(lock, context) ((void)(context))

/* The rest take a line of the board's interrupt controller. */
#define RTEMS_INTERRUPT_SHARED 0
#define RTEMS_INTERRUPT_UNIQUE 0x1
#define RTEMS_INTERRUPT_REPLACE 0x2

rtems_status_code rtems_interrupt_handler_install(rtems_vector_number, const char *info, rtems_option,
                                                  rtems_interrupt_handler, void *argument);
rtems_status_code rtems_interrupt_handler_remove(rtems_vector_number, rtems_interrupt_handler, void *argument);
rtems_status_code rtems_interrupt_vector_enable(rtems_vector_number);
rtems_status_code rtems_interrupt_vector_disable(rtems_vector_number);
rtems_status_code rtems_interrupt_vector_is_enabled(rtems_vector_number, bool *);
rtems_status_code rtems_interrupt_is_pending(rtems_vector_number, bool *);
rtems_status_code rtems_interrupt_raise(rtems_vector_number);
rtems_status_code rtems_interrupt_clear(rtems_vector_number);

/* For the macros of a BSP. */
static __inline__ bool _Interrupt_Is_pending(rtems_vector_number line) {
  bool is_pending = false;
  rtems_interrupt_is_pending(line, &is_pending);
  return is_pending;
}

static __inline__ bool _Interrupt_Is_masked(rtems_vector_number line) {
  bool is_enabled = false;
  rtems_interrupt_vector_is_enabled(line, &is_enabled);
  return !is_enabled;
}
