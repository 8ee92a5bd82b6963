; Lesson: a memory test for any window of RAM, chosen when it is linked.
;
;   ksa-as -o memtest.o memtest.asm
;   ksa-ld --machine kim1 --board ram@2000 -D TEST_BASE=2000 -D TEST_SIZE=1000 \
;       -o memtest.ptp memtest.o -lconsole
;
; window-8kra.asm and window-videoplus.asm take the two values from a board.
;
; It prints a line for each bad bit of each 1K page, counting pages from the
; start of the window; on the 8KRA that is one chip. It also leaves each page's
; bad bits at 0000, 0001 and so on, for a KIM-1 that has no terminal.
;
; Every byte is checked just before it is overwritten, going up and then going
; down, so a write that lands on another address shows wherever that lies.

        .IMPORT TEST_BASE,TEST_SIZE
        .IMPORT CON_STRING,CON_OUT,CON_HEX,CON_IN,CON_EXIT

FIRST   = TEST_BASE/256
BLOCKS  = TEST_SIZE/256         ; of 256 bytes
PAGES   = [BLOCKS+3]/4          ; of 1K
ROOM    = 512                   ; holds this program and the console after it

        *=0
BAD_BITS *=*+64

        .ZEROPAGE
CELL    .RES 2
OLD     .RES 1                  ; what a sweep expects
NEW     .RES 1                  ; and what it leaves
DOWNWARD .RES 1                 ; FF or 00
BLOCK   .RES 1                  ; blocks swept so far
INDEX   .RES 1                  ; and bytes within this one
PATTERN .RES 1
SEEN    .RES 1

        .CODE
START   CLD
        LDA #FIRST
        STA CELL+1
        LDA #0
        STA CELL
        STA DOWNWARD
        STA NEW
        TAY
        LDX #BLOCKS
FILL    STA (CELL),Y
        INY
        BNE FILL
        INC CELL+1
        DEX
        BNE FILL
FORGET  STA BAD_BITS,X
        INX
        CPX #PAGES
        BNE FORGET

        LDX #PATTERNS_END-PATTERNS-1
MARCH   STX PATTERN
        LDA PATTERNS,X
        JSR SWEEP
        LDA NEW
        EOR #$FF
        JSR SWEEP
        LDA DOWNWARD
        EOR #$FF
        STA DOWNWARD
        LDX PATTERN
        DEX
        BPL MARCH
        JSR SWEEP               ; checks what the last one left

        LDY #0                  ; the page
        STY SEEN
REPORT  LDX #0                  ; the bit
        LDA BAD_BITS,Y
NEXT_BIT
        LSR A
        BCC GOOD_BIT
        JSR NAME_CHIP
GOOD_BIT
        INX
        CPX #8
        BNE NEXT_BIT
        INY
        CPY #PAGES
        BNE REPORT

        LDA #>PASSED
        LDX #<PASSED
        LDY SEEN
        BEQ VERDICT
        LDA #>FAILED
        LDX #<FAILED
VERDICT JSR CON_STRING
        JSR CON_IN              ; the monitor's prompt would wipe a one-line display
        JMP CON_EXIT

; Checks that every byte holds what the last sweep left, and stores A there.
SWEEP   LDX NEW
        STX OLD
        STA NEW
        LDA #0
        STA BLOCK
        STA INDEX
NEXT_BLOCK
        LDA BLOCK
        BIT DOWNWARD
        BPL ORDERED
        EOR #$FF
        CLC
        ADC #BLOCKS
ORDERED PHA
        CLC
        ADC #FIRST
        STA CELL+1
        PLA
        LSR A
        LSR A
        TAX                     ; the 1K page
NEXT_BYTE
        LDA INDEX
        EOR DOWNWARD
        TAY
        LDA (CELL),Y
        EOR OLD
        ORA BAD_BITS,X
        STA BAD_BITS,X
        LDA NEW
        STA (CELL),Y
        INC INDEX
        BNE NEXT_BYTE
        INC BLOCK
        LDA BLOCK
        CMP #BLOCKS
        BNE NEXT_BLOCK
        RTS

; Prints bit X of page Y, as "PAGE 03 (2C00) BIT 4". Keeps the registers.
NAME_CHIP
        PHA
        TXA
        PHA
        LDA #>PAGE_WORD
        LDX #<PAGE_WORD
        JSR CON_STRING
        TYA
        JSR CON_HEX
        LDA #' '
        STA SEEN
        JSR CON_OUT
        LDA #'('
        JSR CON_OUT
        TYA
        ASL A
        ASL A
        ADC #FIRST
        JSR CON_HEX
        LDA #>BIT_WORD
        LDX #<BIT_WORD
        JSR CON_STRING
        PLA
        TAX
        ORA #'0'
        JSR CON_OUT
        PLA
        RTS

; Taken last first, each with its inverse, and up and down in turn. Between them
; any two bits of a byte differ, which finds data lines that touch.
PATTERNS .BYTE $55,$33,$0F,$FF,$FF
PATTERNS_END

PAGE_WORD .BYTE 13,'PAGE ',0
BIT_WORD .BYTE '00) BIT ',0
PASSED  .BYTE 13,'PASSED',0
FAILED  .BYTE 13,'FAILED',0

        .ASSERT [[TEST_BASE|TEST_SIZE]&$FF]==0,'the window must be whole blocks of 256 bytes'
        .ASSERT BLOCKS>0 && FIRST+BLOCKS<=256,'the window is empty or runs past FFFF'
        .ASSERT FIRST>=4,'the window must lie above the first 1K, which the test itself uses'
        .ASSERT [START+ROOM-1-TEST_BASE]>=[TEST_SIZE+ROOM-1],'the test would overwrite itself'
        .END START
