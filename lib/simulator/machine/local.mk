lib_libksa_a_SOURCES += \
	lib/simulator/machine/build.c lib/simulator/machine/build.h \
	lib/simulator/machine/bus.c lib/simulator/machine/bus.h \
	lib/simulator/machine/computer.c lib/simulator/machine/computer.h \
	lib/simulator/machine/run.c lib/simulator/machine/run.h \
	lib/simulator/machine/wiring.c lib/simulator/machine/wiring.h

include lib/simulator/machine/devices/local.mk
include lib/simulator/machine/monitors/local.mk
