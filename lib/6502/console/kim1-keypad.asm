; The KIM-1's part of the keypad and digits. Its monitor shows three bytes, the
; rightmost first, and tells only which key is down at the moment.

        .EXPORT CON_DIGITS,CON_SHOW,CON_KEY
        .IMPORT MON_DIGITS,MON_SCAN,MON_GET_KEY

OTHER   = $10
NO_KEY  = $15

        .ZEROPAGE
CON_DIGITS
        .RES 3
SAVED_X .RES 1
SAVED_Y .RES 1

        .CODE
CON_SHOW
        STX SAVED_X
        STY SAVED_Y
        JSR SCAN
LEAVE   LDX SAVED_X
        LDY SAVED_Y
        CMP #0
        RTS

CON_KEY STX SAVED_X
        STY SAVED_Y
        CLD                     ; or the key A would be 10
HELD    JSR SCAN                ; the last key must be let go first
        BNE HELD
WAIT    JSR SCAN
        BEQ WAIT
        JSR SCAN                ; meanwhile its contacts settle
        JSR MON_GET_KEY
        CMP #NO_KEY
        BCS WAIT
        CMP #OTHER
        BCC LEAVE
        LDA #OTHER
        BNE LEAVE

SCAN    LDA CON_DIGITS
        STA MON_DIGITS+2
        LDA CON_DIGITS+1
        STA MON_DIGITS+1
        LDA CON_DIGITS+2
        STA MON_DIGITS
        JMP MON_SCAN
