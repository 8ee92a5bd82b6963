noinst_LIBRARIES += link/liblink.a
link_liblink_a_CPPFLAGS = $(AM_CPPFLAGS) -DLIBRARY_FOLDER='"$(pkgdatadir)/lib"'
link_liblink_a_SOURCES =
link_liblink_a_SOURCES += \
	link/claim.c link/claim.h \
	link/dump.c link/dump.h \
	link/inputs.c link/inputs.h \
	link/library.c link/library.h \
	link/map.c link/map.h \
	link/outputs.c link/outputs.h \
	link/place.c \
	link/print.c link/print.h \
	link/program.c link/program.h \
	link/relocate.c \
	link/resolve.c \
	link/settings.h \
	link/stages.h

bin_PROGRAMS += ksa-ld ksa-run
LINKER_LIBS = link/liblink.a asm/libasm.a lib/libksa.a $(PNG_LIBS)
ksa_ld_SOURCES = link/front/ld.c link/front/ld_options.c
ksa_ld_LDADD = $(LINKER_LIBS)
ksa_run_SOURCES = link/front/run.c link/front/run_options.c \
	link/front/console.c link/front/console.h
ksa_run_LDADD = $(LINKER_LIBS) -lm

dist_man_MANS += man/ksa-ld.1 man/ksa-run.1 man/ksa65-board.5 man/ksa65-object.5
