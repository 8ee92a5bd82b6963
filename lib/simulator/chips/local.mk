lib_libksa_a_SOURCES += \
	lib/simulator/chips/chip.h \
	lib/simulator/chips/cpu.c lib/simulator/chips/cpu.h \
	lib/simulator/chips/crtc.c \
	lib/simulator/chips/pia.c \
	lib/simulator/chips/pin.c \
	lib/simulator/chips/riot.c \
	lib/simulator/chips/via.c
