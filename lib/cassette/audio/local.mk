lib_libksa_a_SOURCES += \
	lib/cassette/audio/converter.c lib/cassette/audio/converter.h \
	lib/cassette/audio/mpeg_frame.c lib/cassette/audio/mpeg_frame.h \
	lib/cassette/audio/ogg_page.c lib/cassette/audio/ogg_page.h \
	lib/cassette/audio/recording.c lib/cassette/audio/recording.h \
	lib/cassette/audio/sound_input.c lib/cassette/audio/sound_input.h \
	lib/cassette/audio/sound_output.c lib/cassette/audio/sound_output.h \
	lib/cassette/audio/sound_part.c lib/cassette/audio/sound_part.h \
	lib/cassette/audio/sound_read.c \
	lib/cassette/audio/sound_window.c lib/cassette/audio/sound_window.h \
	lib/cassette/audio/wav_header.c lib/cassette/audio/wav_header.h
