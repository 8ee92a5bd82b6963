asm_libasm_a_SOURCES += \
	asm/dialects/ade.c \
	asm/dialects/ca65.c \
	asm/dialects/dialect.c asm/dialects/dialect.h \
	asm/dialects/foreign.c asm/dialects/foreign.h \
	asm/dialects/indentation.c asm/dialects/indentation.h \
	asm/dialects/layouts.c asm/dialects/layouts.h \
	asm/dialects/mos.c \
	asm/dialects/rae.c \
	asm/dialects/tasm.c \
	asm/dialects/tass.c
