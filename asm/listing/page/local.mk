asm_libasm_a_SOURCES += \
	asm/listing/page/album.c asm/listing/page/album.h \
	asm/listing/page/column.c asm/listing/page/column.h \
	asm/listing/page/count.c asm/listing/page/count.h \
	asm/listing/page/glyph.c asm/listing/page/glyph.h \
	asm/listing/page/grid.c asm/listing/page/grid.h \
	asm/listing/page/ink.c asm/listing/page/ink.h \
	asm/listing/page/line.c asm/listing/page/line.h \
	asm/listing/page/plan.c asm/listing/page/plan.h \
	asm/listing/page/pool.c \
	asm/listing/page/rows.c \
	asm/listing/page/search.c \
	asm/listing/page/settle.c \
	asm/listing/page/shapes.c asm/listing/page/shapes.h \
	asm/listing/page/stacks.c asm/listing/page/stacks.h \
	asm/listing/page/typeface.c asm/listing/page/typeface.h
