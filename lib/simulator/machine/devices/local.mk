lib_libksa_a_SOURCES += \
	lib/simulator/machine/devices/devices.h \
	lib/simulator/machine/devices/keypad.c \
	lib/simulator/machine/devices/teletype.c \
	lib/simulator/machine/devices/video.c
