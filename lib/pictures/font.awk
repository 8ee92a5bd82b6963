# Turns the font of the K-1008 library into C. Each line of it holds one row of eight glyphs.
$1 == ".BYTE" {
    for (i = split($2, rows, ","); i > 0; i--) {
        value = 0
        for (bit = 2; bit <= length(rows[i]); bit++)
            value = value * 2 + substr(rows[i], bit, 1)
        glyph = int(lines / 8) * 8 + i - 1
        glyphs[glyph] = glyphs[glyph] value ","
    }
    lines++
}
END {
    print "#include \"lib/pictures/text_screen.h\""
    print "const uint8_t text_font[96][8] = {"
    for (glyph = 0; glyph < lines; glyph++)
        print "    {" glyphs[glyph] "},"
    print "};"
}
