lib_libksa_a_SOURCES += \
	lib/simulator/machine/monitors/aim.c \
	lib/simulator/machine/monitors/kim.c \
	lib/simulator/machine/monitors/services.c lib/simulator/machine/monitors/services.h \
	lib/simulator/machine/monitors/sym.c
