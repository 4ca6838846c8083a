/* The console, timer and exit register of gen68k (docs/boards.md). */
#include <board.h>
#include <m68k-interrupts.h>
#include <platform.h>

#define REGISTER(offset) (*(volatile uint32_t *)(0xff0000 + (offset)))

#define UART_DATA REGISTER(0x000)
#define UART_STATUS REGISTER(0x004)
#define UART_RECEIVED (1 << 0)

#define TIMER_PERIOD REGISTER(0x100)
#define TIMER_CONTROL REGISTER(0x104)
#define TIMER_RUN (1 << 0)
#define TIMER_REPEAT (1 << 1)
#define TIMER_INTERRUPT (1 << 2)
#define TIMER_LINE (1 << 5)

#define INTERRUPT_ENABLE REGISTER(0x204)
#define INTERRUPT_CLEAR REGISTER(0x20c)

#define EXIT_STATUS REGISTER(0x300)

const char board_name[] = "gen68k";

/* The UART needs no setting up, and its transmitter is always ready. */
void __platform_initialize(void) {}

void __platform_write(const char *bytes, size_t count) {
  for (size_t i = 0; i < count; i++) UART_DATA = (unsigned char)bytes[i];
}

int __platform_read(void) {
  while (!(UART_STATUS & UART_RECEIVED)) continue;
  return UART_DATA & 0xff;
}

void __platform_exit(int status) {
  for (;;) EXIT_STATUS = status;
}

void board_start_timer(uint32_t period, InterruptHandler handler) {
  m68k_interrupt_handler = handler;
  TIMER_PERIOD = period;
  INTERRUPT_CLEAR = TIMER_LINE;
  INTERRUPT_ENABLE |= TIMER_LINE;
  TIMER_CONTROL = TIMER_RUN | TIMER_REPEAT | TIMER_INTERRUPT;
}

void board_stop_timer(void) {
  INTERRUPT_ENABLE &= ~TIMER_LINE;
  TIMER_CONTROL = 0;
}
