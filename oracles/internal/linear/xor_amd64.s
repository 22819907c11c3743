//go:build !noasm

#include "textflag.h"

// func xorWordsAVX2(target, words []uint64)
TEXT ·xorWordsAVX2(SB), NOSPLIT, $0-48
	MOVQ target_base+0(FP), DI
	MOVQ words_base+24(FP), SI
	MOVQ words_len+32(FP), CX

eight:
	CMPQ    CX, $8
	JB      single
	VMOVDQU (SI), Y0
	VMOVDQU 32(SI), Y1
	VPXOR   (DI), Y0, Y0
	VPXOR   32(DI), Y1, Y1
	VMOVDQU Y0, (DI)
	VMOVDQU Y1, 32(DI)
	ADDQ    $64, SI
	ADDQ    $64, DI
	SUBQ    $8, CX
	JMP     eight

single:
	TESTQ CX, CX
	JZ    done
	MOVQ  (SI), AX
	XORQ  AX, (DI)
	ADDQ  $8, SI
	ADDQ  $8, DI
	DECQ  CX
	JMP   single

done:
	VZEROUPPER
	RET
