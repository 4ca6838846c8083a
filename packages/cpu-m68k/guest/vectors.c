/* Installing handlers by vector number. It is the same on every m68k board. */
#include <m68k/vectors.h>
#include <rtems.h>

extern CPU_ISR_raw_handler vector_table[CPU_INTERRUPT_NUMBER_OF_VECTORS];

static CPU_ISR_raw_handler *current_table(void) {
  CPU_ISR_raw_handler *table = vector_table;
  /* A ColdFire's VBR cannot be read. */
#if M68K_HAS_VBR && !M68K_COLDFIRE_ARCH
  __asm__ volatile("movec %%vbr, %0" : "=r"(table));
#endif
  return table;
}

void _CPU_ISR_install_raw_handler(uint32_t vector, CPU_ISR_raw_handler handler, CPU_ISR_raw_handler *previous) {
  CPU_ISR_raw_handler *entry = &current_table()[vector % CPU_INTERRUPT_NUMBER_OF_VECTORS];
  rtems_interrupt_level level;
  rtems_interrupt_local_disable(level);
  *previous = *entry;
  *entry = handler;
  rtems_interrupt_local_enable(level);
}

__attribute__((weak)) rtems_isr_entry set_vector(rtems_isr_entry handler, rtems_vector_number vector, int type) {
  if (type == SET_VECTOR_RAW) {
    CPU_ISR_raw_handler raw;
    _CPU_ISR_install_raw_handler(vector, (CPU_ISR_raw_handler)handler, &raw);
    return (rtems_isr_entry)raw;
  }
  rtems_isr_entry previous = NULL;
  rtems_interrupt_catch(handler, vector, &previous);
  return previous;
}
