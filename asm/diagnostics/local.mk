asm_libasm_a_SOURCES += \
	asm/diagnostics/excerpt.c \
	asm/diagnostics/location.h \
	asm/diagnostics/messages.c asm/diagnostics/messages.h
