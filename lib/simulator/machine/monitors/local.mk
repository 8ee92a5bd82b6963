lib_libksa_a_SOURCES += \
	lib/simulator/machine/monitors/aim.c lib/simulator/machine/monitors/aim.h \
	lib/simulator/machine/monitors/aim_panel.c \
	lib/simulator/machine/monitors/kim.c \
	lib/simulator/machine/monitors/services.c lib/simulator/machine/monitors/services.h \
	lib/simulator/machine/monitors/sym.c \
	lib/simulator/machine/monitors/sym_panel.c \
	lib/simulator/machine/monitors/tapes.c
