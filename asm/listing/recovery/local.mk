asm_libasm_a_SOURCES += \
	asm/listing/recovery/gaps.c \
	asm/listing/recovery/glossary.c asm/listing/recovery/glossary.h \
	asm/listing/recovery/guess.c asm/listing/recovery/guess.h \
	asm/listing/recovery/guess_source.c \
	asm/listing/recovery/item.c asm/listing/recovery/item.h \
	asm/listing/recovery/pictured.c \
	asm/listing/recovery/sheet.c \
	asm/listing/recovery/shifts.c \
	asm/listing/recovery/verdict.c
