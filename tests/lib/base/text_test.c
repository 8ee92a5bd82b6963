#include "lib/base/escape.h"
#include "lib/base/text.h"
#include "tests/unit.h"

#include <stdlib.h>
#include <string.h>

static void expect_bytes_become(const void *bytes, size_t size, const char *plain)
{
    Buffer content = {0};
    buffer_append(&content, bytes, size);
    assert_true(text_normalise(&content, "test"));
    assert_string_equal((const char *)content.bytes, plain);
    assert_int_equal(content.size, strlen(plain));
    buffer_free(&content);
}

#define BECOMES(literal, plain) expect_bytes_become(literal, sizeof(literal) - 1, plain)

static void line_ends_become_lf(void **state)
{
    (void)state;
    BECOMES("", "");
    BECOMES("A\tB", "A\tB\n");
    BECOMES("A\rB\r\nC\n\r\rD", "A\nB\nC\n\n\nD\n");
    BECOMES("NOP\r\0\0\177\nRTS \r\n", "NOP\nRTS \n");
    BECOMES("A\n\fB\f\nC\fD\n", "A\nB\nC\nD\n");
    BECOMES("INX ; as Word breaks it\vRTS", "INX ; as Word breaks it\nRTS\n");
}

static void wide_encodings_are_read(void **state)
{
    (void)state;
    BECOMES("\xEF\xBB\xBFNOP\n", "NOP\n");
    BECOMES("\xFF\xFEN\0\x19\x20\r\0\n\0", "N'\n");
    BECOMES("\xFE\xFF\0N\xD8\x3D\xDE\x00", "N\xF0\x9F\x98\x80\n");
    BECOMES("\xFF\xFEN\0O\0P\0 \0\x13\x20\n\0", "NOP -\n");
    BECOMES("\xFE\xFF\0N\0O\0P\0 \x20\x13\0\n", "NOP -\n");
    BECOMES("N\0O\0P\0\n\0", "NOP\n");
    BECOMES("\0N\0O\0P\0\n", "NOP\n");
    BECOMES("\xFF\xFE\0\0N\0\0\0", "N\n");
}

static void expect_refused(const void *bytes, size_t size)
{
    Buffer content = {0};
    buffer_append(&content, bytes, size);
    assert_false(text_normalise(&content, "test"));
    buffer_free(&content);
}

/* Read as padded ASCII, the dash would be lost. */
static void wide_signs_need_a_byte_order_mark(void **state)
{
    (void)state;
    expect_refused("N\0O\0P\0 \0\x13\x20\n\0", 12);
    expect_refused("\0N\0O\0P\0 \x20\x13\0\n", 12);
}

/* A detector that heard such a text once, or all of it, would name another encoding. */
static void a_few_signs_among_much_ascii_are_read(void **state)
{
    (void)state;
    BECOMES("        LDA #1 ; count the characters\n; 5 \xC2\xB5s\n",
            "        LDA #1 ; count the characters\n; 5 \xC2\xB5s\n");
    BECOMES("; the routine returns \xE2\x80\x9C"
            "a\xE2\x80\x9D \xE2\x80\x93 it\xE2\x80\x99s done\n",
            "; the routine returns \"a\" - it's done\n");
    BECOMES("; 20\xB0\n LDA #\x96"
            "1\n",
            "; 20\xC2\xB0\n LDA #-1\n");
    BECOMES(".BYTE '\x1B$B~{'\r\n", ".BYTE '\x1B$B~{'\n");
}

static void a_broken_character_takes_no_other_with_it(void **state)
{
    (void)state;
    BECOMES("\xFF\xFE;\0\x00\xD8\n\0N\0O\0P\0", ";\xEF\xBF\xBD\nNOP\n");
    BECOMES("\xEF\xBB\xBF;\xE2\nNOP", ";\xEF\xBF\xBD\nNOP\n");
}

static void pasted_punctuation_becomes_ascii(void **state)
{
    (void)state;
    BECOMES("LDA\xC2\xA0#\xE2\x80\x98Q\xE2\x80\x99\xE2\x80\x93"
            "1",
            "LDA #'Q'-1\n");
    BECOMES("'RE\xC2\xADPEAT', #\xC2\xAD"
            "1, N\xC2\xAD"
            "1",
            "'REPEAT', #-1, N\xC2\xAD"
            "1\n");
    BECOMES("LDA\xA0#\x91Q\x92 ; f\xFCr", "LDA #'Q' ; f\xC3\xBCr\n");
    /* By their few words, these would pass for other code pages. */
    BECOMES(" LDA #\x91/\x92  ; Put FF into stack pointer\x85 RTS",
            " LDA #'/'  ; Put FF into stack pointer... RTS\n");
    BECOMES("\xA0NOP  ; SHIFT ADDR HI", " NOP  ; SHIFT ADDR HI\n");
}

static void parity_bits_are_stripped(void **state)
{
    (void)state;
    uint8_t line[] = "START LDA #$10 COUNT\r\n";
    for (size_t i = 0; line[i]; i++)
        for (int bit = 0; bit < 7; bit++)
            line[i] ^= (line[i] >> bit & 1) << 7;
    expect_bytes_become(line, sizeof line, "START LDA #$10 COUNT\n");
}

static void control_z_ends_a_file_only_at_its_end(void **state)
{
    (void)state;
    BECOMES("RTS\r\n\x1A\x1A\0\r\n", "RTS\n");
    Buffer content = {0};
    buffer_printf(&content, "NOP\n\x1ARTS\n");
    assert_false(text_normalise(&content, "test"));
    buffer_free(&content);
}

static void expect_escaped(void (*escape)(FILE *, const char *, size_t), const char *wanted)
{
    static const char text[] = "<\"\xC3\xA9\033\xC2\x9B\xFF";
    char *escaped = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&escaped, &size);
    escape(stream, text, sizeof text - 1);
    fclose(stream);
    assert_string_equal(escaped, wanted);
    free(escaped);
}

static void controls_and_stray_bytes_are_escaped(void **state)
{
    (void)state;
    expect_escaped(escape_for_terminal, "<\"\xC3\xA9\\x1B\\x9B\\xFF");
    expect_escaped(escape_for_json, "\"<\\\"\xC3\xA9\\u001b\\u009b\\u00ff\"");
    expect_escaped(escape_for_xml, "&#60;&#34;\xC3\xA9\\x1B\\x9B\\xFF");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(line_ends_become_lf),
        cmocka_unit_test(wide_encodings_are_read),
        cmocka_unit_test(wide_signs_need_a_byte_order_mark),
        cmocka_unit_test(a_few_signs_among_much_ascii_are_read),
        cmocka_unit_test(a_broken_character_takes_no_other_with_it),
        cmocka_unit_test(pasted_punctuation_becomes_ascii),
        cmocka_unit_test(parity_bits_are_stripped),
        cmocka_unit_test(control_z_ends_a_file_only_at_its_end),
        cmocka_unit_test(controls_and_stray_bytes_are_escaped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
