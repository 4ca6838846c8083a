/* The m68k's half of the port validation suite; see validation.h. Most of it suits both a 68000 and a ColdFire. */

#define FUNCTION(name) .global name; .type name, @function; name:
#define END(name) .size name, . - name

#define PRESERVED %d2-%d7/%a2-%a6
#define PRESERVED_BYTES 44
#define FLOAT_BYTES 12
#define ROUND_TO_ZERO 0x10
#define ROUND_UP_TO_SINGLE 0x70

#if M68K_HAS_FPU
#define SAVED_BYTES (PRESERVED_BYTES + 6 * FLOAT_BYTES)
#else
#define SAVED_BYTES PRESERVED_BYTES
#endif
#define ARGUMENT(index) SAVED_BYTES + 4 + 4 * index(%sp)

.macro enter
  lea -SAVED_BYTES(%sp), %sp
  movem.l PRESERVED, (%sp)
#if M68K_HAS_FPU
  fmovem.x %fp2-%fp7, PRESERVED_BYTES(%sp)
#endif
.endm

.macro leave
#if M68K_HAS_FPU
  fmovem.x PRESERVED_BYTES(%sp), %fp2-%fp7
#endif
  movem.l (%sp), PRESERVED
  lea SAVED_BYTES(%sp), %sp
  rts
.endm

/* Mixes the whole status register into %d3. */
.macro sample_sr
  move.w %sr, %d2
  add.l %d3, %d3
  add.l %d2, %d3
.endm

  .section .rodata
  .balign 4
integers:
  .set value, 0x12345678
  .rept 16
  .long value
  .set value, value + 0x05a53713
  .endr
floats:
  .set value, 0xc90fdaa2
  .rept 10
  .long 0x40000000, value, value ^ 0x5a5a5a5a
  .set value, value + 0x1357913
  .endr

  .bss
  .balign 4
  .global port_registers, port_registers_end
port_registers:
  .skip 16 * 4
#if M68K_HAS_FPU
saved_floats:
  .skip 8 * FLOAT_BYTES + 3 * 4
#endif
port_registers_end:

  .text
  .balign 2
FUNCTION(port_exercise)
  enter
#if M68K_HAS_FPU
  fmove.l #ROUND_TO_ZERO, %fpcr
  fmove.l #0, %fpsr
  fmovem.x floats, %fp0-%fp7
#endif
  lea integers, %a0
  movem.l (%a0), %d0-%d7/%a0-%a6

  /* Between them these set and clear each condition code. */
  move.w #0x1f, %ccr
  addx.l %d4, %d5
  sample_sr
  move.w #0x0a, %ccr
  sample_sr
  move.w #0x15, %ccr
  sample_sr

  /* Two rounds, so that each branch goes both ways. */
  moveq #2, %d0
1:
  cmp.l #1, %d0
  beq.s 2f
  addq.l #1, %a1
2:
#if M68K_HAS_FPU
  fdiv.x %fp4, %fp5
  fcmp.x %fp6, %fp7
  fmove.x %fp0, %fp6
  fblt 3f
  fadd.x %fp1, %fp2
3:
#endif
  subq.l #1, %d0
  bne.s 1b
#if !M68K_COLDFIRE_ARCH
  moveq #1, %d0
4:
  roxl.l #1, %d6
  dbra %d0, 4b
#endif

  move.l ARGUMENT(0), %d0
  bsr descend
  jsr __m68k_read_tp
  move.l %a0, %d0

  lea port_registers, %a0
  movem.l %d0-%d7/%a0-%a7, (%a0)
#if M68K_HAS_FPU
  fmovem.x %fp0-%fp7, saved_floats
  fmovem.l %fpcr/%fpsr/%fpiar, saved_floats + 8 * FLOAT_BYTES
  fmove.l #0, %fpcr
#endif
  leave
END(port_exercise)

/* Makes %d0 frames, each of which keeps a value on the stack and adds it to %d7. */
descend:
  link %a6, #-4
  move.l %d0, -4(%a6)
  subq.l #1, %d0
  beq.s 1f
  lea descend(%pc), %a0
  jsr (%a0)
1:
  add.l -4(%a6), %d7
  unlk %a6
  rts
  .global port_exercise_end
port_exercise_end:

FUNCTION(port_clobber)
#if M68K_HAS_FPU
  tst.l 4(%sp)
  beq.s 1f
  fmovem.x floats + 8 * FLOAT_BYTES, %fp0-%fp1
  fmove.l #ROUND_UP_TO_SINGLE, %fpcr
  fmul.x %fp0, %fp1
  fneg.x %fp1
1:
#endif
  moveq #-1, %d0
  moveq #-2, %d1
  move.l %d0, %a0
  move.l %d1, %a1
  move.w #0x04, %ccr
  rts
END(port_clobber)

FUNCTION(port_call_and_compare)
  enter
  move.l ARGUMENT(0), %a1
  move.l ARGUMENT(1), -(%sp)
  lea integers, %a0
  movem.l (%a0), PRESERVED
#if M68K_HAS_FPU
  fmovem.x floats, %fp2-%fp7
#endif
  jsr (%a1)
  addq.l #4, %sp
  moveq #1, %d0
  lea integers, %a0
  .irp register, d2, d3, d4, d5, d6, d7, a2, a3, a4, a5, a6
  cmp.l (%a0)+, %\register
  bne 1f
  .endr
#if M68K_HAS_FPU
  lea floats, %a0
  .irp register, fp2, fp3, fp4, fp5, fp6, fp7
  fcmp.x (%a0)+, %\register
  fbne 1f
  .endr
#endif
  moveq #0, %d0
1:
  leave
END(port_call_and_compare)

/* The rest is for the tests of the m68k alone. */

  .global feature_macros
feature_macros:
  .byte M68K_HAS_FPU, M68K_HAS_BFFFO, M68K_HAS_VBR, M68K_HAS_SEPARATE_STACKS, M68K_HAS_PREINDEXING, M68K_HAS_EXTB_L

/* The supplement's calling sequence. Returns the id of the calling task, if the call left its arguments on the stack. */
FUNCTION(ident_by_bsr)
  clr.l -(%sp)
  pea (%sp)
  clr.l -(%sp)
  clr.l -(%sp)
  bsr.w rtems_task_ident
  lea 12(%sp), %sp
  move.l (%sp)+, %d0
  rts
END(ident_by_bsr)

/* Returns what a gate that gives a pointer leaves in %a0. */
FUNCTION(control_block_from_a0)
  sub.l %a0, %a0
  jsr _Thread_Get_control_block
  move.l %a0, %d0
  rts
END(control_block_from_a0)

/* Each of these four returns its argument plus 1, if its exception's handler lets it. */
FUNCTION(trap_3)
  move.l 4(%sp), %d0
  trap #3
  addq.l #1, %d0
  rts
END(trap_3)

FUNCTION(illegal_instruction)
  move.l 4(%sp), %d0
  illegal
  addq.l #1, %d0
  rts
END(illegal_instruction)

FUNCTION(divide_by_zero)
  move.l 4(%sp), %d0
  moveq #0, %d1
  divu.w %d1, %d0
  addq.l #1, %d0
  rts
END(divide_by_zero)

FUNCTION(load_long)
  move.l 4(%sp), %a0
  move.l (%a0), %d0
  .global load_long_done
load_long_done:
  addq.l #1, %d0
  rts
END(load_long)

/* Keeps set_vector in the executable. */
  .long set_vector

FUNCTION(doubling_raw_handler)
  add.l %d0, %d0
  rte
END(doubling_raw_handler)

/* Stays in the interrupt for long enough for another to come. */
FUNCTION(slow_raw_handler)
  move.l %d0, -(%sp)
  moveq #100, %d0
1:
  subq.l #1, %d0
  bne.s 1b
  move.l (%sp)+, %d0
  rte
END(slow_raw_handler)

/* Prints its argument by the board's monitor, or asks the monitor for a variable. */
FUNCTION(call_monitor)
#if M68K_COLDFIRE_ARCH
  moveq #14, %d0
  move.l 4(%sp), %d1
  trap #2
#else
  move.b 7(%sp), -(%sp)
  trap #15
  .word 0x20
#endif
  rts
END(call_monitor)

#if !M68K_COLDFIRE_ARCH
/* Counts its second argument down in user mode, on the stack that its first gives, and returns the user stack pointer. */
FUNCTION(count_in_user_mode)
  movem.l 4(%sp), %a0-%a1
  move.l %a0, %usp
  andi.w #0xdfff, %sr
  move.l %a1, -(%sp)
1:
  subq.l #1, (%sp)
  bne.s 1b
  move.l %sp, %d0
  trap #4
  rts
END(count_in_user_mode)
#endif

#if M68K_HAS_FPU
/* 1000 times the sine of its argument, truncated. Neither a 68040 nor a 68060 has all of this in hardware. */
FUNCTION(sine_in_thousandths)
  fmove.l 4(%sp), %fp0
  fsin.x %fp0
  fmul.w #1000, %fp0
  fintrz.x %fp0
  fmove.l %fp0, %d0
  rts
END(sine_in_thousandths)

/* Doubles the least double, which is denormalised, and returns the result's lower half. */
FUNCTION(double_the_least)
  pea 1
  clr.l -(%sp)
  fmove.d (%sp), %fp0
  fadd.x %fp0, %fp0
  fmove.d %fp0, (%sp)
  addq.l #4, %sp
  move.l (%sp)+, %d0
  rts
END(double_the_least)
#endif

#if M68K_HAS_BFFFO
/* The upper half of its argument's square, by `mulu.l %d1, %d0:%d1`, which a 68060 leaves to software. */
FUNCTION(upper_square)
  move.l 4(%sp), %d1
  .word 0x4c01, 0x1400
  rts
END(upper_square)
#endif
