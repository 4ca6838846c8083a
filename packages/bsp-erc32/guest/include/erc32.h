/* The ERC32's memory controller, the MEC, under RTEMS's names. */
#pragma once
#include <rtems/rtems/intr.h>

typedef volatile struct {
  uint32_t Control, Software_Reset, Power_Down, _reserved_0c;
  uint32_t Memory_Configuration, IO_Configuration, Wait_State_Configuration, _reserved_1c;
  uint32_t Memory_Access_0, Memory_Access_1, _reserved_28[7];
  uint32_t Interrupt_Shape, Interrupt_Pending, Interrupt_Mask, Interrupt_Clear, Interrupt_Force, _reserved_58[2];
  uint32_t Watchdog_Program_and_Timeout_Acknowledge, Watchdog_Trap_Door_Set, _reserved_68[6];
  uint32_t Real_Time_Clock_Counter, Real_Time_Clock_Scalar;
  uint32_t General_Purpose_Timer_Counter, General_Purpose_Timer_Scalar, _reserved_90[2];
  uint32_t Timer_Control, _reserved_9c;
  uint32_t System_Fault_Status, First_Failing_Address, First_Failing_Data, First_Failing_Syndrome_and_Check_Bits;
  uint32_t Error_and_Reset_Status, Error_Mask, _reserved_b8[2];
  uint32_t Debug_Control, Breakpoint, Watchpoint, _reserved_cc;
  uint32_t Test_Control, Test_Data, _reserved_d8[2];
  uint32_t UART_Channel_A, UART_Channel_B, UART_Status;
} ERC32_Register_Map;

#define ERC32_MEC (*(ERC32_Register_Map *)0x01f80000)

#define ERC32_INTERRUPT_MASKED_ERRORS 1
#define ERC32_INTERRUPT_EXTERNAL_1 2
#define ERC32_INTERRUPT_EXTERNAL_2 3
#define ERC32_INTERRUPT_UART_A_RX_TX 4
#define ERC32_INTERRUPT_UART_B_RX_TX 5
#define ERC32_INTERRUPT_CORRECTABLE_MEMORY_ERROR 6
#define ERC32_INTERRUPT_UART_ERROR 7
#define ERC32_INTERRUPT_DMA_ACCESS_ERROR 8
#define ERC32_INTERRUPT_DMA_TIMEOUT 9
#define ERC32_INTERRUPT_EXTERNAL_3 10
#define ERC32_INTERRUPT_EXTERNAL_4 11
#define ERC32_INTERRUPT_GENERAL_PURPOSE_TIMER 12
#define ERC32_INTERRUPT_REAL_TIME_CLOCK 13
#define ERC32_INTERRUPT_EXTERNAL_5 14
#define ERC32_INTERRUPT_WATCHDOG_TIMEOUT 15

#define ERC32_TRAP_TYPE(source) SPARC_INTERRUPT_SOURCE_TO_TRAP(source)
#define ERC32_TRAP_SOURCE(vector) SPARC_INTERRUPT_TRAP_TO_SOURCE(vector)
#define ERC32_Is_MEC_Trap(vector) SPARC_IS_INTERRUPT_TRAP(vector)

#define ERC32_Clear_interrupt(source) ((void)rtems_interrupt_clear(source))
#define ERC32_Force_interrupt(source) ((void)rtems_interrupt_raise(source))
#define ERC32_Mask_interrupt(source) ((void)rtems_interrupt_vector_disable(source))
#define ERC32_Unmask_interrupt(source) ((void)rtems_interrupt_vector_enable(source))
#define ERC32_Is_interrupt_pending(source) _Interrupt_Is_pending(source)
#define ERC32_Is_interrupt_masked(source) _Interrupt_Is_masked(source)
#define ERC32_Disable_interrupt(source, previous) \
  ((previous) = (uint32_t)ERC32_Is_interrupt_masked(source) << (source), ERC32_Mask_interrupt(source))
#define ERC32_Restore_interrupt(source, previous) \
  ((previous) ? ERC32_Mask_interrupt(source) : ERC32_Unmask_interrupt(source))

/* In Control. */
#define ERC32_CONFIGURATION_POWER_DOWN_MASK 0x1
#define ERC32_CONFIGURATION_POWER_DOWN_ALLOWED 0x1
#define ERC32_CONFIGURATION_SOFTWARE_RESET_MASK 0x2
#define ERC32_CONFIGURATION_SOFTWARE_RESET_ALLOWED 0x2
#define ERC32_CONFIGURATION_BUS_TIMEOUT_MASK 0x4
#define ERC32_CONFIGURATION_BUS_TIMEOUT_ENABLED 0x4
#define ERC32_CONFIGURATION_ACCESS_PROTECTION_MASK 0x8
#define ERC32_CONFIGURATION_ACCESS_PROTECTION_ENABLED 0x8

/* In UART_Status: data ready, send and holding registers empty, errors, and the bit that clears them. */
#define ERC32_MEC_UART_STATUS_DRA 0x01
#define ERC32_MEC_UART_STATUS_TSEA 0x02
#define ERC32_MEC_UART_STATUS_THEA 0x04
#define ERC32_MEC_UART_STATUS_ERRA 0x70
#define ERC32_MEC_UART_STATUS_CLRA 0x80
#define ERC32_MEC_UART_STATUS_DRB (ERC32_MEC_UART_STATUS_DRA << 16)
#define ERC32_MEC_UART_STATUS_TSEB (ERC32_MEC_UART_STATUS_TSEA << 16)
#define ERC32_MEC_UART_STATUS_THEB (ERC32_MEC_UART_STATUS_THEA << 16)
#define ERC32_MEC_UART_STATUS_ERRB (ERC32_MEC_UART_STATUS_ERRA << 16)
#define ERC32_MEC_UART_STATUS_CLRB (ERC32_MEC_UART_STATUS_CLRA << 16)

/*
 * Timer_Control serves both timers and cannot be read. The BSP keeps a copy, so that through these
 * macros each timer seems to have a register of its own, with these bits.
 */
#define ERC32_MEC_TIMER_COUNTER_STOP_AT_ZERO 0x0
#define ERC32_MEC_TIMER_COUNTER_DISABLE_COUNTING 0x0
#define ERC32_MEC_TIMER_COUNTER_RELOAD_AT_ZERO 0x1
#define ERC32_MEC_TIMER_COUNTER_LOAD_COUNTER 0x2
#define ERC32_MEC_TIMER_COUNTER_ENABLE_COUNTING 0x4
#define ERC32_MEC_TIMER_COUNTER_LOAD_SCALER 0x8
#define ERC32_MEC_TIMER_COUNTER_RELOAD_MASK 0x1
#define ERC32_MEC_TIMER_COUNTER_ENABLE_MASK 0x4
#define ERC32_MEC_TIMER_COUNTER_CURRENT_MODE_MASK 0x5
#define ERC32_MEC_TIMER_COUNTER_DEFINED_MASK 0xf

uint32_t _ERC32_Get_General_Purpose_Timer_Control(void);
void _ERC32_Set_General_Purpose_Timer_Control(uint32_t);
uint32_t _ERC32_Get_Real_Time_Clock_Timer_Control(void);
void _ERC32_Set_Real_Time_Clock_Timer_Control(uint32_t);

#define ERC32_MEC_Get_General_Purpose_Timer_Control(value) \
  ((void)((value) = _ERC32_Get_General_Purpose_Timer_Control()))
#define ERC32_MEC_Set_General_Purpose_Timer_Control(value) _ERC32_Set_General_Purpose_Timer_Control(value)
#define ERC32_MEC_Get_Real_Time_Clock_Timer_Control(value) \
  ((void)((value) = _ERC32_Get_Real_Time_Clock_Timer_Control()))
#define ERC32_MEC_Set_Real_Time_Clock_Timer_Control(value) _ERC32_Set_Real_Time_Clock_Timer_Control(value)
