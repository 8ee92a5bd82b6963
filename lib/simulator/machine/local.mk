lib_libksa_a_SOURCES += \
	lib/simulator/machine/aim_monitor.c \
	lib/simulator/machine/build.c lib/simulator/machine/build.h \
	lib/simulator/machine/bus.c lib/simulator/machine/bus.h \
	lib/simulator/machine/computer.c lib/simulator/machine/computer.h \
	lib/simulator/machine/devices.h \
	lib/simulator/machine/keypad.c \
	lib/simulator/machine/kim_monitor.c \
	lib/simulator/machine/run.c lib/simulator/machine/run.h \
	lib/simulator/machine/services.c lib/simulator/machine/services.h \
	lib/simulator/machine/sym_monitor.c \
	lib/simulator/machine/teletype.c \
	lib/simulator/machine/video.c \
	lib/simulator/machine/wiring.c lib/simulator/machine/wiring.h
