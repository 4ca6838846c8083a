/* The console and timer of the ERC32's memory controller, the MEC. */
#include <board.h>
#include <platform.h>
#include <sparc-interrupts.h>

#define MEC(offset) (*(volatile uint32_t *)(0x01f80000 + (offset)))

#define CONTROL MEC(0x00)
#define CONTROL_ALLOW_POWER_DOWN (1 << 0)
#define POWER_DOWN MEC(0x08)

#define INTERRUPT_MASK MEC(0x4c)
#define INTERRUPT_CLEAR MEC(0x50)

/* The real-time clock. The boot monitor has set its scaler to count microseconds. */
#define CLOCK_LEVEL 13
#define CLOCK_COUNTER MEC(0x80)
#define TIMER_CONTROL MEC(0x98)
#define CLOCK_RELOAD_AT_ZERO (1 << 8)
#define CLOCK_LOAD (1 << 9)
#define CLOCK_ENABLE (1 << 10)

#define UART_A_DATA MEC(0xe0)
#define UART_STATUS MEC(0xe8)
#define UART_A_DATA_READY (1 << 0)
#define UART_A_HOLDING_REGISTER_EMPTY (1 << 2)

const char board_name[] = "ERC32";

void __platform_initialize(void) { CONTROL |= CONTROL_ALLOW_POWER_DOWN; }

void __platform_write(const char *bytes, size_t count) {
  for (size_t i = 0; i < count; i++) {
    while (!(UART_STATUS & UART_A_HOLDING_REGISTER_EMPTY)) continue;
    UART_A_DATA = (unsigned char)bytes[i];
  }
}

int __platform_read(void) {
  while (!(UART_STATUS & UART_A_DATA_READY)) continue;
  return UART_A_DATA & 0xff;
}

void board_start_timer(uint32_t period, InterruptHandler handler) {
  sparc_interrupt_handlers[CLOCK_LEVEL] = handler;
  CLOCK_COUNTER = period - 1;
  INTERRUPT_CLEAR = 1 << CLOCK_LEVEL;
  INTERRUPT_MASK &= ~(1 << CLOCK_LEVEL);
  TIMER_CONTROL = CLOCK_RELOAD_AT_ZERO | CLOCK_LOAD | CLOCK_ENABLE;
}

void board_stop_timer(void) {
  INTERRUPT_MASK |= 1 << CLOCK_LEVEL;
  TIMER_CONTROL = 0;
}

void board_power_down(void) { POWER_DOWN = 0; }
