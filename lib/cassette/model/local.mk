lib_libksa_a_SOURCES += \
	lib/cassette/model/clock.c lib/cassette/model/clock.h \
	lib/cassette/model/describe.c lib/cassette/model/describe.h \
	lib/cassette/model/evidence.c lib/cassette/model/evidence.h \
	lib/cassette/model/format.c lib/cassette/model/format.h \
	lib/cassette/model/record.c lib/cassette/model/record.h \
	lib/cassette/model/stretch.c lib/cassette/model/stretch.h
