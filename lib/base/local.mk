lib_libksa_a_SOURCES += \
	lib/base/alloc.c lib/base/alloc.h \
	lib/base/arena.c lib/base/arena.h \
	lib/base/buffer.c lib/base/buffer.h \
	lib/base/conversion.c lib/base/conversion.h \
	lib/base/escape.c lib/base/escape.h \
	lib/base/file_type.c lib/base/file_type.h \
	lib/base/hash_table.c lib/base/hash_table.h \
	lib/base/input.c lib/base/input.h \
	lib/base/lookalikes.c lib/base/lookalikes.h \
	lib/base/number.c lib/base/number.h \
	lib/base/output.c lib/base/output.h \
	lib/base/random.h \
	lib/base/report.c lib/base/report.h \
	lib/base/run.c lib/base/run.h \
	lib/base/suggest.c lib/base/suggest.h \
	lib/base/text.c lib/base/text.h \
	lib/base/word.c lib/base/word.h
