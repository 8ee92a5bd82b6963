lib_libksa_a_SOURCES += \
	lib/simulator/machine/devices/deck.c \
	lib/simulator/machine/devices/devices.h \
	lib/simulator/machine/devices/digits.c \
	lib/simulator/machine/devices/display.c \
	lib/simulator/machine/devices/key_matrix.c \
	lib/simulator/machine/devices/keypad.c \
	lib/simulator/machine/devices/printer.c \
	lib/simulator/machine/devices/speaker.c \
	lib/simulator/machine/devices/teletype.c \
	lib/simulator/machine/devices/video.c
