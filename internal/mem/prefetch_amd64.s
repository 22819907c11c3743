//go:build !noasm

#include "textflag.h"

// func prefetch(first unsafe.Pointer, size uintptr, places []uint32)
TEXT ·prefetch(SB), NOSPLIT, $0-40
	MOVQ first+0(FP), AX
	MOVQ size+8(FP), BX
	MOVQ places_base+16(FP), SI
	MOVQ places_len+24(FP), CX
	JMP  test

next:
	MOVL       (SI), DX
	IMULQ      BX, DX
	PREFETCHT0 (AX)(DX*1)
	ADDQ       $4, SI

test:
	DECQ CX
	JGE  next
	RET

// func prefetchToWrite(first unsafe.Pointer, size uintptr, places []uint32)
TEXT ·prefetchToWrite(SB), NOSPLIT, $0-40
	MOVQ first+0(FP), AX
	MOVQ size+8(FP), BX
	MOVQ places_base+16(FP), SI
	MOVQ places_len+24(FP), CX
	JMP  test

next:
	MOVL  (SI), DX
	IMULQ BX, DX
	LONG  $0x100c0d0f // PREFETCHW (AX)(DX*1), which the assembler lacks
	ADDQ  $4, SI

test:
	DECQ CX
	JGE  next
	RET
