lib_libksa_a_SOURCES += \
	lib/front/options.c lib/front/options.h \
	lib/front/progress.c lib/front/progress.h
