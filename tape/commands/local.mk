tape_libtape_a_SOURCES += \
	tape/commands/analyze.c \
	tape/commands/calibrate.c \
	tape/commands/collect.c tape/commands/collect.h \
	tape/commands/compose.c tape/commands/compose.h \
	tape/commands/decode.c \
	tape/commands/encode.c \
	tape/commands/list.c \
	tape/commands/load_instructions.c tape/commands/load_instructions.h \
	tape/commands/machine.c tape/commands/machine.h \
	tape/commands/program_file.c tape/commands/program_file.h \
	tape/commands/save.c tape/commands/save.h \
	tape/commands/selection.c tape/commands/selection.h \
	tape/commands/send.c \
	tape/commands/target.c tape/commands/target.h \
	tape/commands/verify.c
