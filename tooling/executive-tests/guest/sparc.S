/* SPARC's half of the port validation suite; see validation.h. It uses only V7 instructions. */

#define FUNCTION(name) .global name; .type name, #function; name:
#define END(name) .size name, . - name

#define LOCALS l0, l1, l2, l3, l4, l5, l6, l7
#define PAIRS 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30
#define ICC 0x00f00000
#define FRAME 104
#define SCRATCH 96

/* Gives each register the value of the one before it, plus an odd step. */
.macro fill from, to, rest:vararg
  add %\from, 0x5a5, %\to
  .ifnb \rest
  fill \to, \rest
  .endif
.endm

/* Adds the condition codes to %o3, without changing them. */
.macro sample_icc
  rd %psr, %o2
  and %o2, %o4, %o2
  add %o3, %o3, %o3
  add %o3, %o2, %o3
.endm

  .section .rodata
  .balign 8
floats:
  .set value, 0x40490fdb
  .rept 34
  .word value
  .set value, value + 0x13579
  .endr
round_to_zero:
  .word 0x40000000
round_up_unordered:
  .word 0x80000c00

  .bss
  .balign 8
  .global port_registers, port_registers_end
port_registers:
#ifndef _SOFT_FLOAT
  .skip 33 * 4
#endif
integers:
  .skip 29 * 4
port_registers_end:

  .text
  .balign 4
FUNCTION(port_exercise)
  save %sp, -FRAME, %sp
#ifndef _SOFT_FLOAT
  set floats, %g1
  ld [%g1 + round_to_zero - floats], %fsr
  .irp number, PAIRS
  ldd [%g1 + 4 * \number], %f\number
  .endr
#endif
  set 0x12345678, %g1
  wr %g1, 0x777, %y
  fill g1, g2, g3, g4, g5, LOCALS, i1, i2, i3, i4, i5, o1, o3, o5
  set ICC, %o4

  /* Between them these set and clear each condition code. */
  sethi %hi(0x80000000), %o0
  addcc %o0, %o0, %g0
  sample_icc
  subcc %g0, 1, %g0
  sample_icc
  mulscc %g2, %g3, %g2
  addx %g3, 0, %g3

  /* Two rounds, so that each branch goes both ways and each delay slot runs. */
  mov 2, %o0
1:
  cmp %o0, 1
  be,a 2f
   add %l0, 1, %l0
  add %l1, 1, %l1
2:
  bne 3f
   add %l2, 1, %l2
  add %l3, 1, %l3
3:
#ifndef _SOFT_FLOAT
  fdivs %f4, %f5, %f4
  fcmps %f6, %f7
  fmovs %f8, %f6
  fbl,a 4f
   add %l4, 1, %l4
  faddd %f0, %f2, %f0
4:
#endif
  subcc %o0, 1, %o0
  bne 1b
   addx %l5, 1, %l5

  call descend
   mov %i0, %o0

  st %g1, [%sp + SCRATCH]
  set integers, %g1
  .set offset, 0
  .irp register, g2, g3, g4, g5, g6, LOCALS, i0, i1, i2, i3, i4, i5, o0, o1, o3, o4, o5, o7, sp
  st %\register, [%g1 + offset]
  .set offset, offset + 4
  .endr
  st %g7, [%g1 + offset]
  rd %y, %g2
  st %g2, [%g1 + offset + 4]
  ld [%sp + SCRATCH], %g2
  st %g2, [%g1 + offset + 8]
#ifndef _SOFT_FLOAT
  set port_registers, %g1
  st %fsr, [%g1 + 4 * 32]
  .irp number, PAIRS
  std %f\number, [%g1 + 4 * \number]
  .endr
#endif
  ret
   restore
END(port_exercise)

/* Opens %o0 more windows, fills each from the seed in %o1, and returns the sum of them all. */
descend:
  save %sp, -FRAME, %sp
  fill i1, LOCALS, o1, o2, o3, o4, o5
  subcc %i0, 1, %o0
  be 1f
   nop
  call descend
   nop
1:
  .irp register, LOCALS, o1, o2, o3, o4, o5
  add %o0, %\register, %o0
  .endr
  ret
   restore %o0, 0, %o0
  .global port_exercise_end
port_exercise_end:

FUNCTION(port_clobber)
#ifndef _SOFT_FLOAT
  tst %o0
  be 1f
   sethi %hi(floats), %g1
  or %g1, %lo(floats), %g1
  .irp number, PAIRS
  ldd [%g1 + 4 * \number + 8], %f\number
  .endr
  ld [%g1 + round_up_unordered - floats], %fsr
1:
#endif
  save %sp, -FRAME, %sp
  mov SPARC_NUMBER_OF_REGISTER_WINDOWS, %o0
  call descend
   mov -1, %o1
  fill o0, g1, g2, g3, g4, g5, i0, i1, i2, i3, i4, i5
  wr %g1, %y
  orcc %g0, 1, %g0
  ret
   restore
END(port_clobber)

FUNCTION(port_call_and_compare)
  save %sp, -FRAME, %sp
  mov %i0, %g1
  mov %i1, %o0
  fill sp, LOCALS, i0, i1, i2, i3, i4, i5
  call %g1
   nop
  mov %sp, %o0
  clr %o1
  .irp register, LOCALS, i0, i1, i2, i3, i4, i5
  add %o0, 0x5a5, %o0
  xor %o0, %\register, %o2
  or %o1, %o2, %o1
  .endr
  ret
   restore %o1, 0, %o0
END(port_call_and_compare)

/* The rest is for the tests of SPARC alone. */

FUNCTION(trap_disable)
  ta 9
  retl
   mov %g1, %o0
END(trap_disable)

FUNCTION(trap_enable)
  mov %o0, %g1
  ta 10
  retl
   nop
END(trap_enable)

/* Returns its %l0 as it finds it in the save area, after the trap that flushes the windows. */
FUNCTION(flush_and_read)
  save %sp, -FRAME, %sp
  mov %i0, %l0
  save %sp, -FRAME, %sp
  ta 3
  ld [%fp], %i0
  restore
  ret
   restore %o0, 0, %o0
END(flush_and_read)

/* Loads from %o0 in a delay slot, and returns %o1 plus 1 if the load is skipped. */
FUNCTION(load_in_delay_slot)
  ba 1f
   ld [%o0], %o1
  clr %o1
1:
  retl
   add %o1, 1, %o0
END(load_in_delay_slot)

/* Puts a handler that returns %o0 plus 1 straight into the trap table, and traps to it. */
FUNCTION(trap_to_raw_handler)
  save %sp, -FRAME, %sp
  mov 0x80 + 0x21, %o0
  set raw_handler, %o1
  call _CPU_ISR_install_raw_handler
   add %sp, SCRATCH, %o2
  mov %i0, %o0
  ta 0x21
  ret
   restore %o0, 0, %o0
END(trap_to_raw_handler)

raw_handler:
  inc %i0
  jmp %l2
   rett %l2 + 4
