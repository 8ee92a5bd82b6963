lib_libksa_a_SOURCES += \
	lib/pictures/document.c lib/pictures/document.h \
	lib/pictures/dots.c lib/pictures/dots.h \
	lib/pictures/netpbm.c lib/pictures/netpbm.h \
	lib/pictures/picture.h \
	lib/pictures/png_file.c lib/pictures/png_file.h \
	lib/pictures/screen.c lib/pictures/screen.h \
	lib/pictures/text_screen.c lib/pictures/text_screen.h

nodist_lib_libksa_a_SOURCES += lib/pictures/font.c

lib/pictures/font.c: $(srcdir)/lib/pictures/font.awk $(srcdir)/lib/6502/k1008/font.asm
	$(AM_V_GEN)$(MKDIR_P) $(@D) && \
	$(AWK) -f $(srcdir)/lib/pictures/font.awk $(srcdir)/lib/6502/k1008/font.asm >$@.new && \
	mv $@.new $@

CLEANFILES += lib/pictures/font.c
EXTRA_DIST += lib/pictures/font.awk
