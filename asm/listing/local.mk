asm_libasm_a_SOURCES += \
	asm/listing/audit.c asm/listing/audit.h \
	asm/listing/best_guess.c \
	asm/listing/write.c asm/listing/write.h

dist_man_MANS += man/ksa65-listings.7

include asm/listing/printed/local.mk
include asm/listing/scan/local.mk
include asm/listing/page/local.mk
include asm/listing/recovery/local.mk
