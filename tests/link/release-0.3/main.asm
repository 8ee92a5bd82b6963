; The source of main.o, which has a start address, a reservation and its lines. It prints OK.
        .IMPORT CON_OUT,CON_EXIT
LETTER  = 'O'
        .CODE
        .RES 2
START   LDA #LETTER
        JSR CON_OUT
        LDA #'K'
        JSR CON_OUT
        JMP CON_EXIT
        .END START
