tape_libtape_a_SOURCES += \
	tape/content/aim_text.c tape/content/aim_text.h \
	tape/content/basic_record.c tape/content/basic_record.h \
	tape/content/basic_slips.c \
	tape/content/basic_syntax.c tape/content/basic_syntax.h \
	tape/content/basic_text.c \
	tape/content/basic_tokens.c tape/content/basic_tokens.h \
	tape/content/content.c tape/content/content.h \
	tape/content/editor_record.c tape/content/editor_record.h \
	tape/content/editor_text.c tape/content/editor_text.h \
	tape/content/listing.c tape/content/listing.h \
	tape/content/text_lines.c tape/content/text_lines.h
