/* The platform as a Linux process, so that a program can also run on a user-mode emulator. */
#include <m68k/assembly.h>

#define SYS_EXIT 1
#define SYS_READ 3
#define SYS_WRITE 4
#define STDIN 0
#define STDOUT 1
#define HEAP_SIZE (48 << 20)

/* The arguments are in d1 to d3. The result comes back in d0, and is negative for an error. */
.macro SYSTEM_CALL number
	moveq	#\number, %d0
	trap	#0
.endm

FUNCTION _start
	sub.l	%a6, %a6
	jsr	__run_program
END _start

/* The kernel has opened the console already. */
FUNCTION __platform_initialize
	rts
END __platform_initialize

FUNCTION __platform_write
	move.l	%d2, %a0
	move.l	%d3, %a1
	movem.l	4(%sp), %d2-%d3
	moveq	#STDOUT, %d1
1:	SYSTEM_CALL SYS_WRITE
	tst.l	%d0
	bmi.s	2f
	add.l	%d0, %d2
	sub.l	%d0, %d3
	bne.s	1b
2:	move.l	%a0, %d2
	move.l	%a1, %d3
	rts
END __platform_write

FUNCTION __platform_read
	move.l	%d2, %a0
	move.l	%d3, %a1
	clr.l	-(%sp)
	moveq	#STDIN, %d1
	move.l	%sp, %d2
	addq.l	#3, %d2
	moveq	#1, %d3
	SYSTEM_CALL SYS_READ
	move.l	%d0, %d1
	move.l	(%sp)+, %d0
	tst.l	%d1
	bgt.s	1f
	moveq	#-1, %d0
1:	move.l	%a0, %d2
	move.l	%a1, %d3
	rts
END __platform_read

FUNCTION __platform_exit
	move.l	4(%sp), %d1
	SYSTEM_CALL SYS_EXIT
END __platform_exit

	.section .bss.heap, "aw", @nobits
	.balign	8
	.global	__heap_start, __heap_end
__heap_start:
	.skip	HEAP_SIZE
__heap_end:
