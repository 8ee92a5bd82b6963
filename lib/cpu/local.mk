lib_libksa_a_SOURCES += \
	lib/cpu/disassemble.c \
	lib/cpu/opcodes.c lib/cpu/opcodes.h
