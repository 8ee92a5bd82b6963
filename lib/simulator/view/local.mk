lib_libksa_a_SOURCES += \
	lib/simulator/view/displays.c lib/simulator/view/displays.h
