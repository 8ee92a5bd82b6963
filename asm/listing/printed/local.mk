asm_libasm_a_SOURCES += \
	asm/listing/printed/check.c asm/listing/printed/check.h \
	asm/listing/printed/check_messages.c \
	asm/listing/printed/read.c asm/listing/printed/read.h \
	asm/listing/printed/rows.c asm/listing/printed/rows.h \
	asm/listing/printed/source_column.c \
	asm/listing/printed/tool_rows.c \
	asm/listing/printed/trust.c
