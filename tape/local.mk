noinst_LIBRARIES += tape/libtape.a
tape_libtape_a_SOURCES =
tape_libtape_a_SOURCES += \
	tape/tape.h

bin_PROGRAMS += ksa-tape
TAPE_LIBS = tape/libtape.a
ksa_tape_SOURCES = tape/front/front.h tape/front/main.c tape/front/options.c tape/front/serial.c \
	tape/front/terminal.c tape/front/usage.c $(SOURCE_OPTIONS)
ksa_tape_LDADD = $(TAPE_LIBS) $(LINKER_LIBS) $(SNDFILE_LIBS)
dist_man_MANS += man/ksa-tape.1 man/ksa65-tape.5

include tape/content/local.mk
include tape/analysis/local.mk
include tape/serial/local.mk
include tape/commands/local.mk
