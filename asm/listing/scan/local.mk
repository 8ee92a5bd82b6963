asm_libasm_a_SOURCES += \
	asm/listing/scan/channel.c asm/listing/scan/channel.h \
	asm/listing/scan/columns.c asm/listing/scan/columns.h \
	asm/listing/scan/contents.c asm/listing/scan/contents.h \
	asm/listing/scan/fit.c asm/listing/scan/fit.h \
	asm/listing/scan/moves.c \
	asm/listing/scan/odds.h \
	asm/listing/scan/operand.c asm/listing/scan/operand.h \
	asm/listing/scan/pair.c \
	asm/listing/scan/passes.c asm/listing/scan/passes.h \
	asm/listing/scan/place.c \
	asm/listing/scan/repertoire.c asm/listing/scan/repertoire.h \
	asm/listing/scan/runs.c \
	asm/listing/scan/split.c asm/listing/scan/split.h \
	asm/listing/scan/statement.c asm/listing/scan/statement.h \
	asm/listing/scan/take.c asm/listing/scan/take.h \
	asm/listing/scan/tokens.c asm/listing/scan/tokens.h \
	asm/listing/scan/unfold.c
