lib_libksa_a_SOURCES += \
	lib/platform/cleanup.c lib/platform/cleanup.h \
	lib/platform/files.h \
	lib/platform/keyboard.h \
	lib/platform/paths.h \
	lib/platform/process.h \
	lib/platform/prompt.h \
	lib/platform/reserved_names.c \
	lib/platform/serial.h \
	lib/platform/stopwatch.h \
	lib/platform/temporary.h \
	lib/platform/terminal.h

if WINDOWS
lib_libksa_a_SOURCES += \
	lib/platform/win32/files.c \
	lib/platform/win32/interruptions.c \
	lib/platform/win32/keyboard.c \
	lib/platform/win32/paths.c \
	lib/platform/win32/process.c \
	lib/platform/win32/prompt.c \
	lib/platform/win32/serial.c \
	lib/platform/win32/start.c \
	lib/platform/win32/stopwatch.c \
	lib/platform/win32/system.c lib/platform/win32/system.h \
	lib/platform/win32/temporary.c \
	lib/platform/win32/terminal.c
else
lib_libksa_a_SOURCES += \
	lib/platform/posix/files.c \
	lib/platform/posix/interruptions.c \
	lib/platform/posix/keyboard.c \
	lib/platform/posix/paths.c \
	lib/platform/posix/process.c \
	lib/platform/posix/prompt.c \
	lib/platform/posix/serial.c \
	lib/platform/posix/stopwatch.c \
	lib/platform/posix/temporary.c \
	lib/platform/posix/terminal.c
endif
