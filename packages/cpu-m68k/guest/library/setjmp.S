#include <m68k/assembly.h>

#define SAVED_RETURN 0
#define SAVED_REGISTERS 4
#define SAVED_FPU 52

FUNCTION setjmp
	move.l	4(%sp), %a0
	move.l	(%sp), SAVED_RETURN(%a0)
	movem.l	%d2-%d7/%a2-%sp, SAVED_REGISTERS(%a0)
#ifdef __HAVE_68881__
	fmovem.x %fp2-%fp7, SAVED_FPU(%a0)
#endif
	moveq	#0, %d0
	rts
END setjmp

FUNCTION longjmp
	move.l	4(%sp), %a0
	move.l	8(%sp), %d0
	bne.s	1f
	moveq	#1, %d0
1:
#ifdef __HAVE_68881__
	fmovem.x SAVED_FPU(%a0), %fp2-%fp7
#endif
	movem.l	SAVED_REGISTERS(%a0), %d2-%d7/%a2-%sp
	move.l	SAVED_RETURN(%a0), (%sp)
	rts
END longjmp
