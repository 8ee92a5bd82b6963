asm_libasm_a_SOURCES += \
	asm/source/depends.c \
	asm/source/limits.h \
	asm/source/source.c asm/source/source.h
