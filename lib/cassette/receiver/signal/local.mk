lib_libksa_a_SOURCES += \
	lib/cassette/receiver/signal/dsp.c lib/cassette/receiver/signal/dsp.h \
	lib/cassette/receiver/signal/equaliser.c lib/cassette/receiver/signal/equaliser.h \
	lib/cassette/receiver/signal/sound.c lib/cassette/receiver/signal/sound.h \
	lib/cassette/receiver/signal/texture.c lib/cassette/receiver/signal/texture.h \
	lib/cassette/receiver/signal/tones.c lib/cassette/receiver/signal/tones.h
