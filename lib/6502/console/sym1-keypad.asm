; The SYM-1's part of the keypad and digits. Its monitor shows six patterns of
; segments, which it keeps in the protected system RAM, and gives keys in ASCII.

        .EXPORT CON_DIGITS,CON_SHOW,CON_KEY
        .IMPORT MON_ACCESS,MON_DIGITS,MON_SEGMENTS,MON_SCAN,MON_GET_KEY

OTHER   = $10

        .ZEROPAGE
CON_DIGITS
        .RES 3
SAVED_X .RES 1
SAVED_Y .RES 1

        .CODE
CON_SHOW
        STX SAVED_X
        STY SAVED_Y
        JSR MON_ACCESS
        LDX #2
BYTE    LDA CON_DIGITS,X
        AND #$0F
        TAY
        LDA MON_SEGMENTS,Y
        PHA
        LDA CON_DIGITS,X
        LSR A
        LSR A
        LSR A
        LSR A
        TAY
        LDA MON_SEGMENTS,Y
        PHA
        DEX
        BPL BYTE
DIGIT   PLA                     ; the leftmost was pushed last
        INX
        STA MON_DIGITS,X
        CPX #5
        BNE DIGIT
        JSR MON_SCAN
        LDX SAVED_X
        LDY SAVED_Y
        CMP #0
        RTS

CON_KEY CLD
        JSR CON_SHOW
        JSR MON_GET_KEY         ; it goes on showing them
        SEC
        SBC #'0'
        CMP #10
        BCC LEAVE
        SBC #'A'-'0'
        CMP #6
        BCS NOT_HEX
        ADC #10
LEAVE   CMP #0
        RTS
NOT_HEX LDA #OTHER
        BNE LEAVE
