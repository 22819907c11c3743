//go:build !noasm

#include "textflag.h"

#define BROADCAST(bits, x, y) \
	MOVQ         bits, AX; \
	VMOVQ        AX, x;    \
	VPBROADCASTQ x, y

// func reduceWholesAVX2(into []float64, wholes []int64, scale float64, prices []float64)
// AVX2 cannot convert an int64. So each half goes into the fraction of a power of two, and the two are added up.
TEXT ·reduceWholesAVX2(SB), NOSPLIT, $0-80
	MOVQ         into_base+0(FP), DI
	MOVQ         into_len+8(FP), CX
	MOVQ         wholes_base+24(FP), SI
	MOVQ         prices_base+56(FP), DX
	VBROADCASTSD scale+48(FP), Y4
	BROADCAST($0x4330000000000000, X5, Y5) // 2^52
	BROADCAST($0x4530000080000000, X6, Y6) // 2^84 + 2^63, which also flips the sign bit
	BROADCAST($0x4530000080100000, X7, Y7) // their sum
	XORQ         BX, BX

four:
	VMOVDQU  (SI)(BX*8), Y0
	VPBLENDD $0x55, Y0, Y5, Y1
	VPSRLQ   $32, Y0, Y0
	VPXOR    Y6, Y0, Y0
	VSUBPD   Y7, Y0, Y0
	VADDPD   Y1, Y0, Y0
	VMULPD   Y4, Y0, Y0
	VSUBPD   (DX)(BX*8), Y0, Y0
	VMOVUPD  Y0, (DI)(BX*8)
	ADDQ     $4, BX
	CMPQ     BX, CX
	JB       four
	VZEROUPPER
	RET

// func reduceDecimalsAVX2(into, decimals []float64, scale float64, prices []float64)
TEXT ·reduceDecimalsAVX2(SB), NOSPLIT, $0-80
	MOVQ         into_base+0(FP), DI
	MOVQ         into_len+8(FP), CX
	MOVQ         decimals_base+24(FP), SI
	MOVQ         prices_base+56(FP), DX
	VBROADCASTSD scale+48(FP), Y4
	BROADCAST($0x43d0000000000000, X5, Y5) // 2^62
	BROADCAST($0xc3d0000000000000, X6, Y6) // -2^62
	XORQ         BX, BX

four:
	VMULPD  (SI)(BX*8), Y4, Y0
	VMINPD  Y5, Y0, Y0
	VMAXPD  Y6, Y0, Y0
	VSUBPD  (DX)(BX*8), Y0, Y0
	VMOVUPD Y0, (DI)(BX*8)
	ADDQ    $4, BX
	CMPQ    BX, CX
	JB      four
	VZEROUPPER
	RET

// func foldAVX2(lanes *[laneCount]float64, values []float64, stride int)
// Y0 to Y7 hold the lanes.
TEXT ·foldAVX2(SB), NOSPLIT, $0-40
	MOVQ    lanes+0(FP), DI
	MOVQ    values_base+8(FP), SI
	MOVQ    values_len+16(FP), CX
	MOVQ    stride+32(FP), DX
	VMOVUPD (DI), Y0
	VMOVUPD 32(DI), Y1
	VMOVUPD 64(DI), Y2
	VMOVUPD 96(DI), Y3
	VMOVUPD 128(DI), Y4
	VMOVUPD 160(DI), Y5
	VMOVUPD 192(DI), Y6
	VMOVUPD 224(DI), Y7

block:
	CMPQ   CX, $32
	JL     done
	VMAXPD (SI), Y0, Y0
	VMAXPD 32(SI), Y1, Y1
	VMAXPD 64(SI), Y2, Y2
	VMAXPD 96(SI), Y3, Y3
	VMAXPD 128(SI), Y4, Y4
	VMAXPD 160(SI), Y5, Y5
	VMAXPD 192(SI), Y6, Y6
	VMAXPD 224(SI), Y7, Y7
	LEAQ   (SI)(DX*8), SI
	SUBQ   DX, CX
	JMP    block

done:
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	VMOVUPD Y4, 128(DI)
	VMOVUPD Y5, 160(DI)
	VMOVUPD Y6, 192(DI)
	VMOVUPD Y7, 224(DI)
	VZEROUPPER
	RET

#define LESS $1

// func firstAboveAVX2(values []float64, floor float64) int
TEXT ·firstAboveAVX2(SB), NOSPLIT, $0-40
	MOVQ         values_base+0(FP), SI
	MOVQ         values_len+8(FP), CX
	VBROADCASTSD floor+24(FP), Y6
	XORQ         BX, BX

sixteen:
	VCMPPD  LESS, (SI)(BX*8), Y6, Y0
	VCMPPD  LESS, 32(SI)(BX*8), Y6, Y1
	VCMPPD  LESS, 64(SI)(BX*8), Y6, Y2
	VCMPPD  LESS, 96(SI)(BX*8), Y6, Y3
	VORPD   Y0, Y1, Y4
	VORPD   Y2, Y3, Y5
	VORPD   Y4, Y5, Y4
	VTESTPD Y4, Y4
	JNZ     found
	ADDQ    $16, BX
	CMPQ    BX, CX
	JB      sixteen
	JMP     done

found:
	VMOVMSKPD Y3, AX
	VMOVMSKPD Y2, DX
	SHLL      $4, AX
	ORL       DX, AX
	VMOVMSKPD Y1, DX
	SHLL      $4, AX
	ORL       DX, AX
	VMOVMSKPD Y0, DX
	SHLL      $4, AX
	ORL       DX, AX
	BSFL      AX, AX
	ADDQ      AX, BX

done:
	MOVQ BX, ret+32(FP)
	VZEROUPPER
	RET

// func raiseAVX2(best []float64, sources []uint64, values []float64, offset float64, source uint64) (greatest float64)
TEXT ·raiseAVX2(SB), NOSPLIT, $0-96
	MOVQ         best_base+0(FP), DI
	MOVQ         best_len+8(FP), CX
	MOVQ         sources_base+24(FP), DX
	MOVQ         values_base+48(FP), SI
	VBROADCASTSD offset+72(FP), Y4
	VPBROADCASTQ source+80(FP), Y5
	VMOVUPD      (DI), Y6            // the greatest, by lane
	XORQ         BX, BX

four:
	VADDPD    (SI)(BX*8), Y4, Y0
	VMOVUPD   (DI)(BX*8), Y1
	VCMPPD    LESS, Y0, Y1, Y2
	VMAXPD    Y1, Y0, Y0
	VMOVUPD   Y0, (DI)(BX*8)
	VMAXPD    Y0, Y6, Y6
	VMOVUPD   (DX)(BX*8), Y3
	VBLENDVPD Y2, Y5, Y3, Y3
	VMOVUPD   Y3, (DX)(BX*8)
	ADDQ      $4, BX
	CMPQ      BX, CX
	JB        four

	VEXTRACTF128 $1, Y6, X0
	VMAXPD       X0, X6, X6
	VPERMILPD    $1, X6, X0
	VMAXSD       X0, X6, X6
	VMOVSD       X6, greatest+88(FP)
	VZEROUPPER
	RET
