lib_libksa_a_SOURCES += \
	lib/hardware/advice.c lib/hardware/advice.h \
	lib/hardware/description.c lib/hardware/description.h \
	lib/hardware/description_parse.c \
	lib/hardware/fitting.c lib/hardware/fitting.h \
	lib/hardware/hardware.c lib/hardware/hardware.h \
	lib/hardware/monitor.c lib/hardware/monitor.h

nodist_lib_libksa_a_SOURCES += lib/hardware/built_in.c

BUILT_IN_DESCRIPTIONS = \
	$(srcdir)/lib/hardware/kim1.board \
	$(srcdir)/lib/hardware/sym1.board \
	$(srcdir)/lib/hardware/aim65.board \
	$(srcdir)/lib/hardware/pal1.board \
	$(srcdir)/lib/hardware/pal2.board \
	$(srcdir)/lib/hardware/none.board \
	$(srcdir)/lib/hardware/k1008.board \
	$(srcdir)/lib/hardware/videoplus.board \
	$(srcdir)/lib/hardware/8kra.board \
	$(srcdir)/lib/hardware/ram.board

lib/hardware/built_in.c: $(srcdir)/lib/hardware/embed.awk $(BUILT_IN_DESCRIPTIONS)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && \
	$(AWK) -f $(srcdir)/lib/hardware/embed.awk $(BUILT_IN_DESCRIPTIONS) >$@.new && mv $@.new $@

CLEANFILES += lib/hardware/built_in.c
EXTRA_DIST += lib/hardware/embed.awk $(BUILT_IN_DESCRIPTIONS)
