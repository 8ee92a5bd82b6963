lib_libksa_a_SOURCES += \
	lib/objects/labels.c lib/objects/labels.h \
	lib/objects/object.c lib/objects/object.h \
	lib/objects/object_file.c \
	lib/objects/wire.c lib/objects/wire.h
