lib_libksa_a_SOURCES += \
	lib/simulator/findings.c \
	lib/simulator/load.c \
	lib/simulator/prepare.c \
	lib/simulator/simulator.c lib/simulator/simulator.h

include lib/simulator/chips/local.mk
include lib/simulator/debug/local.mk
include lib/simulator/machine/local.mk
include lib/simulator/view/local.mk
