bin_PROGRAMS += ksa-as ksa-dis
SOURCE_OPTIONS = asm/front/source_options.c asm/front/source_options.h
ksa_as_SOURCES = asm/front/main.c asm/front/request.c asm/front/request.h asm/front/scans.c \
	$(SOURCE_OPTIONS)
ksa_as_LDADD = asm/libasm.a lib/libksa.a $(PNG_LIBS)
ksa_dis_SOURCES = asm/front/dis.c
ksa_dis_LDADD = asm/libasm.a lib/libksa.a
dist_man_MANS += man/ksa-as.1 man/ksa65-source.5

noinst_LIBRARIES += asm/libasm.a
asm_libasm_a_SOURCES =
asm_libasm_a_SOURCES += \
	asm/asm.c asm/asm.h

include asm/source/local.mk
include asm/diagnostics/local.mk
include asm/dialects/local.mk
include asm/core/local.mk
include asm/preprocess/local.mk
include asm/parse/local.mk
include asm/dis/local.mk
include asm/listing/local.mk
