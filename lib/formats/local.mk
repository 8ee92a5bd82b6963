lib_libksa_a_SOURCES += \
	lib/formats/binary.c \
	lib/formats/editor_image.c lib/formats/editor_image.h \
	lib/formats/emulator_tapes.c \
	lib/formats/format.h \
	lib/formats/hex_dump.c lib/formats/hex_dump.h \
	lib/formats/hex_dump_line.c \
	lib/formats/hex_dump_read.c \
	lib/formats/hex_dump_shape.c \
	lib/formats/hex_record.c \
	lib/formats/hex_record_scan.c \
	lib/formats/identify.c \
	lib/formats/image.c lib/formats/image.h \
	lib/formats/image_file.c lib/formats/image_file.h \
	lib/formats/intel_hex.c \
	lib/formats/paper_tape.c \
	lib/formats/prg.c \
	lib/formats/s_records.c
