lib_libksa_a_SOURCES += \
	lib/front/front.c lib/front/front.h \
	lib/front/options.c lib/front/options.h \
	lib/front/shared_options.c \
	lib/front/standard_error.c
