tape_libtape_a_SOURCES += \
	tape/analysis/advice.c \
	tape/analysis/intervals.c tape/analysis/intervals.h \
	tape/analysis/measure.c tape/analysis/measure.h \
	tape/analysis/meter.c tape/analysis/meter.h \
	tape/analysis/pause.c tape/analysis/pause.h \
	tape/analysis/plot.c \
	tape/analysis/sym_loader.c tape/analysis/sym_loader.h
