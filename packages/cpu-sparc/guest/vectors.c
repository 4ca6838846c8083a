/* Installing handlers by trap number. It is the same on every SPARC board. */
#include <rtems.h>
#include <sparc/vectors.h>

#define RD_PSR_L0 0xa1480000u
#define SETHI_L4 0x29000000u
#define JMP_L4 0x81c52000u
#define MOV_L3 0xa6102000u
#define IMM22 0x3fffffu
#define LOW10 0x3ffu

extern volatile uint32_t trap_table[256][4];

void _CPU_ISR_install_raw_handler(uint32_t vector, CPU_ISR_raw_handler handler, CPU_ISR_raw_handler *previous) {
  uint32_t type = SPARC_REAL_TRAP_NUMBER(vector), address = (uint32_t)handler;
  volatile uint32_t *entry = trap_table[type];
  uint32_t level = sparc_disable_interrupts();

  bool was_installed_here = entry[0] == RD_PSR_L0 && (entry[1] & ~IMM22) == SETHI_L4;
  *previous = was_installed_here ? (CPU_ISR_raw_handler)(entry[1] << 10 | (entry[2] & LOW10)) : NULL;
  entry[3] = MOV_L3 | vector;
  entry[2] = JMP_L4 | (address & LOW10);
  entry[1] = SETHI_L4 | address >> 10;
  entry[0] = RD_PSR_L0;
  __asm__ volatile("flush %0\n\tflush %0 + 8" : : "r"(entry) : "memory");
  sparc_enable_interrupts(level);
}

__attribute__((weak)) rtems_isr_entry set_vector(rtems_isr_entry handler, rtems_vector_number vector, int type) {
  rtems_isr_entry previous = NULL;
  if (type == SET_VECTOR_RAW) {
    CPU_ISR_raw_handler raw;
    _CPU_ISR_install_raw_handler(vector, (CPU_ISR_raw_handler)handler, &raw);
    previous = (rtems_isr_entry)raw;
  } else {
    rtems_interrupt_catch(handler, vector, &previous);
  }
  if (SPARC_IS_INTERRUPT_TRAP(vector)) {
    rtems_interrupt_clear(SPARC_INTERRUPT_TRAP_TO_SOURCE(vector));
    rtems_interrupt_vector_enable(SPARC_INTERRUPT_TRAP_TO_SOURCE(vector));
  }
  return previous;
}
