noinst_LIBRARIES += link/liblink.a
link_liblink_a_CPPFLAGS = $(AM_CPPFLAGS) -DLIBRARY_FOLDER='"$(pkgdatadir)/lib"'
link_liblink_a_SOURCES =
link_liblink_a_SOURCES += \
	link/claim.c \
	link/dump.c \
	link/inputs.c \
	link/library.c \
	link/link.c link/link.h \
	link/map.c \
	link/outputs.c \
	link/place.c \
	link/program.c link/program.h \
	link/relocate.c \
	link/resolve.c

bin_PROGRAMS += ksa-ld ksa-run
LINKER_LIBS = link/liblink.a asm/libasm.a lib/libksa.a $(PNG_LIBS)
ksa_ld_SOURCES = link/front/ld.c link/front/ld.h link/front/ld_options.c
ksa_ld_LDADD = $(LINKER_LIBS)
ksa_run_SOURCES = link/front/run.c link/front/run.h link/front/run_options.c $(SOURCE_OPTIONS) \
	link/front/console.c link/front/console.h link/front/console_keys.c \
	link/front/run_commands.c
ksa_run_LDADD = $(LINKER_LIBS) $(SNDFILE_LIBS) $(EDIT_LIBS)

dist_man_MANS += man/ksa-ld.1 man/ksa-run.1 man/ksa65-board.5 man/ksa65-object.5
