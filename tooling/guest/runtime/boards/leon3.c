/* The console and timer of a LEON3 system: APBUART, GPTIMER and IRQMP of the GRLIB IP Core User's Manual. */
#include <board.h>
#include <platform.h>
#include <sparc-interrupts.h>

#define APB(offset) (*(volatile uint32_t *)(0x80000000 + (offset)))

#define UART_DATA APB(0x100)
#define UART_STATUS APB(0x104)
#define UART_DATA_READY (1 << 0)
#define UART_TRANSMITTER_EMPTY (1 << 2)
#define UART_CONTROL APB(0x108)
#define UART_ENABLE_RECEIVER (1 << 0)
#define UART_ENABLE_TRANSMITTER (1 << 1)

#define INTERRUPT_CLEAR APB(0x20c)
#define INTERRUPT_MASK APB(0x240)

/* The first timer. The boot monitor has set the scaler to count microseconds. */
#define TIMER_CONFIGURATION APB(0x308)
#define TIMER_RELOAD APB(0x314)
#define TIMER_CONTROL APB(0x318)
#define TIMER_ENABLE (1 << 0)
#define TIMER_RESTART (1 << 1)
#define TIMER_LOAD (1 << 2)
#define TIMER_INTERRUPT (1 << 3)

const char board_name[] = "LEON3";

void __platform_initialize(void) { UART_CONTROL |= UART_ENABLE_RECEIVER | UART_ENABLE_TRANSMITTER; }

void __platform_write(const char *bytes, size_t count) {
  for (size_t i = 0; i < count; i++) {
    while (!(UART_STATUS & UART_TRANSMITTER_EMPTY)) continue;
    UART_DATA = (unsigned char)bytes[i];
  }
}

int __platform_read(void) {
  while (!(UART_STATUS & UART_DATA_READY)) continue;
  return UART_DATA & 0xff;
}

/* The level differs from design to design, so the timer is asked. */
static unsigned timer_level(void) { return TIMER_CONFIGURATION >> 3 & 0xf; }

void board_start_timer(uint32_t period, InterruptHandler handler) {
  unsigned level = timer_level();
  sparc_interrupt_handlers[level] = handler;
  TIMER_RELOAD = period - 1;
  INTERRUPT_CLEAR = 1 << level;
  INTERRUPT_MASK |= 1 << level;
  TIMER_CONTROL = TIMER_ENABLE | TIMER_RESTART | TIMER_LOAD | TIMER_INTERRUPT;
}

void board_stop_timer(void) {
  INTERRUPT_MASK &= ~(1 << timer_level());
  TIMER_CONTROL = 0;
}

void board_power_down(void) { __asm__ volatile("wr %%g0, %%asr19" ::: "memory"); }
