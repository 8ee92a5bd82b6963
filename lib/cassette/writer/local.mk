lib_libksa_a_SOURCES += \
	lib/cassette/writer/framing.c \
	lib/cassette/writer/modulator.c lib/cassette/writer/modulator.h \
	lib/cassette/writer/synthesiser.c lib/cassette/writer/synthesiser.h
