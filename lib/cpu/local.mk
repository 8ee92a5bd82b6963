lib_libksa_a_SOURCES += \
	lib/cpu/disassemble.c lib/cpu/disassemble.h \
	lib/cpu/opcodes.c lib/cpu/opcodes.h
