lib_libksa_a_SOURCES += \
	lib/simulator/debugger/commands.c \
	lib/simulator/debugger/criterion.c \
	lib/simulator/debugger/debugger.c lib/simulator/debugger/debugger.h \
	lib/simulator/debugger/history.c lib/simulator/debugger/history.h \
	lib/simulator/debugger/inspect.c
