/* The m68k port, as C sees it. The model's feature macros come from the compiler's command line. */
#pragma once
#include <stdint.h>

#if M68K_COLDFIRE_ARCH
#define CPU_NAME "Motorola ColdFire"
#else
#define CPU_NAME "Motorola MC68xxx"
#endif
#define CPU_SIZEOF_POINTER 4
#define CPU_ALIGNMENT 4
#define CPU_HEAP_ALIGNMENT 8
#define CPU_STACK_ALIGNMENT 4
#define CPU_STACK_MINIMUM_SIZE 4096
#define CPU_CACHE_LINE_BYTES 16
#define CPU_STRUCTURE_ALIGNMENT __attribute__((__aligned__(CPU_CACHE_LINE_BYTES)))
#define CPU_MODES_INTERRUPT_MASK 0x7
#define CPU_INTERRUPT_NUMBER_OF_VECTORS 256
#define CPU_INTERRUPT_MAXIMUM_VECTOR_NUMBER 255

#define M68K_SR_LEVEL_MASK 0x700
#define M68K_SR_LEVEL_SHIFT 8

/*
 * What an exception or an interrupt saves; the processor's own frame follows it. The program goes on with
 * what a handler leaves here, except in `a7`.
 */
typedef struct {
  uint32_t vecnum, sr, pc;
  uint32_t d0, d1, d2, d3, d4, d5, d6, d7;
  uint32_t a0, a1, a2, a3, a4, a5, a6, a7;
} CPU_Interrupt_frame, CPU_Exception_frame;

/* A ColdFire moves its status register only to and from a data register. */
static __inline__ uint32_t _M68K_Get_SR(void) {
  uint16_t sr;
  __asm__ volatile("move.w %%sr, %0" : "=d"(sr));
  return sr;
}

static __inline__ void _M68K_Set_SR(uint32_t sr) { __asm__ volatile("move.w %0, %%sr" : : "d"(sr) : "cc", "memory"); }

static __inline__ uint32_t _CPU_ISR_Get_level(void) {
  return (_M68K_Get_SR() & M68K_SR_LEVEL_MASK) >> M68K_SR_LEVEL_SHIFT;
}

static __inline__ void _CPU_ISR_Set_level(uint32_t level) {
  _M68K_Set_SR((_M68K_Get_SR() & ~M68K_SR_LEVEL_MASK) | (level << M68K_SR_LEVEL_SHIFT & M68K_SR_LEVEL_MASK));
}

/* The cookie is the status register as it was. */
#define _CPU_ISR_Disable(cookie) _M68K_Set_SR(((cookie) = _M68K_Get_SR()) | M68K_SR_LEVEL_MASK)
#define _CPU_ISR_Enable(cookie) _M68K_Set_SR(cookie)

#define m68k_disable_interrupts(cookie) _CPU_ISR_Disable(cookie)
#define m68k_enable_interrupts(cookie) _CPU_ISR_Enable(cookie)
#define m68k_get_interrupt_level(level) ((void)((level) = _CPU_ISR_Get_level()))
#define m68k_set_interrupt_level(level) _CPU_ISR_Set_level(level)

/* It starts with the processor's frame on the stack, and must keep every register and end in `rte`. */
typedef void (*CPU_ISR_raw_handler)(void);

void _CPU_ISR_install_raw_handler(uint32_t vector, CPU_ISR_raw_handler handler, CPU_ISR_raw_handler *previous);
