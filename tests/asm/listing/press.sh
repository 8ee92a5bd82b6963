# shellcheck shell=sh
# Prints text as a picture of a page, through ImageMagick, and spoils it as a scanner might.

FONTS='DejaVu-Sans-Mono FreeMono Liberation-Mono OCR-B-Regular DejaVu-Sans-Mono-Bold FreeMono-Bold OCRA'

needs_fonts() {
    needs_command convert
    convert -list font >fonts.txt
    for font in $FONTS FreeSerif; do
        grep -q "Font: $font\$" fonts.txt || skip "the font $font is not installed"
    done
}

# Makes good.ptp of good.asm, and good.lst, its listing in capitals without headings or equates.
list_program() {
    ksa-as -l - -o good.ptp good.asm | tr -d '\f\r' |
        grep -v -e '^ksa-as' -e '^NO ERROR' -e '= \$..$' | cut -c1-60 |
        tr '[:lower:]' '[:upper:]' | sed 1d >good.lst
}

# program COUNT [ORIGIN]
program() {
    awk -v count="$1" -v origin=" * = \$${2:-0200}" -f "$KSA_SOURCE/tests/bench/big_source.awk" \
        >good.asm
    list_program
}

# lay_out STYLE: prints good.lst as another assembler or a book would.
lay_out() {
    awk -v style="$1" '{
        address = substr($0, 7, 4); bytes = substr($0, 12, 6); source = substr($0, 22)
        spaced = substr(bytes, 1, 2) " " substr(bytes, 3, 2) " " substr(bytes, 5, 2)
        if (style == "mtu") print
        else if (length($0) < 12) print ""
        else if (style == "mos") printf "%04d  %s  %s   %s\n", NR, address, spaced, source
        else if (style == "ade") printf "%04d: %s %s %s\n", 10 * NR, address, spaced, source
        else if (style == "rae") printf "%s%s %s  %04d %s\n", address, bytes ~ /^ / ? " " : "-", spaced, 5 * NR, source
        else if (style == "colon") printf "%s%s %s  %s\n", address, bytes ~ /^ / ? " " : ":", spaced, source
        else if (style == "part") printf "%4s %s  %s\n", rows++ % 9 ? substr(address, 3) : address, spaced, source
        else if (style == "apart") printf "%2s %s  %s  %s\n", rows++ % 7 ? "" : substr(address, 1, 2), substr(address, 3), spaced, source
        else printf "%s %s  %s\n", address, spaced, source
    }' good.lst
}

# print_page TEXT PICTURE FONT POINTS [OPERATION]...: a no-break space keeps the first indent.
print_page() {
    text=$(sed 's/[%\\@]/ /g' "$1") picture=$2 font=$3 points=$4
    size=$(sed 's/Ø/0/g' "$1" | awk -v points="$points" '{ most = length > most ? length : most }
        END { printf "%dx%d", points * (0.73 * most + 6), points * (1.45 * NR + 6) }')
    shift 4
    convert -size "$size" xc:white -font "$font" -pointsize "$points" \
        -interline-spacing $((points / 8)) -annotate +$((3 * points))+$((2 * points)) \
        "$(printf '\302\240')
$text" -colorspace Gray "$@" -depth 8 "$picture"
}

# spoil_page SEED TEXT PICTURE: the seed picks the font, its size and the damage, and they are told.
spoil_page() {
    # shellcheck disable=SC2046
    set -- "$2" "$3" $(awk -v seed="$1" -v fonts="$FONTS" '
        function random(limit) {
            state = state * 16807 % 2147483647
            return int(state / 2147483647 * limit)
        }
        BEGIN {
            for (state = seed * 7919 + 1; n++ < 5;) random(1)
            count = split(fonts, names, " ")
            points = 22 + random(30)
            is_dotted = random(5) == 0
            printf "%d %s %d", random(3) == 0, names[1 + (seed + int(seed / count)) % count], is_dotted ? 15 : points
            if (is_dotted)
                printf " -threshold 70%% -sample 400%% +level 40%%,100%% -ordered-dither h4x4o"
            printf " -seed %d -distort SRT %.1f", seed, (random(51) - 25) / 10
            if (random(2)) printf " -blur 0x%.2f", points * (1 + random(3)) / 100
            if (random(2)) printf " -attenuate 0.0%d +noise Impulse", 1 + random(4)
            if (random(2)) printf " +level %d%%,90%%", 20 + random(40)
            else if (random(2)) printf " -threshold %d%%", 60 + random(20)
            if (random(2)) printf " -attenuate 0.%d +noise Gaussian", 1 + random(4)
            if (random(4) == 0) printf " -rotate %d", 90 * (1 + random(3))
        }')
    # Ø is a slashed zero, in the fonts that have one.
    case $3$4 in
    1OCR*|0*) cp "$1" slashed.txt ;;
    *) sed 's/0/Ø/g' "$1" >slashed.txt ;;
    esac
    echo "$*"
    picture=$2
    shift 3
    print_page slashed.txt "$picture" "$@"
}

# print_pdf TEXT...: a PDF with a page of Courier for each. Its readers rebuild the missing index.
print_pdf() {
    awk '
        FNR == 1 { pages++ }
        { gsub(/[()\\]/, "\\\\&"); texts[pages] = texts[pages] "(" $0 ") Tj T*\n" }
        END {
            print "%PDF-1.4\n1 0 obj << /Type /Catalog /Pages 2 0 R >> endobj"
            for (i = 1; i <= pages; i++) {
                kids = kids 2 * i + 1 " 0 R "
                text = "BT /F 11 Tf 13 TL 40 750 Td\n" texts[i] "ET"
                printf "%d 0 obj << /Type /Page /Parent 2 0 R /Contents %d 0 R >> endobj\n",
                    2 * i + 1, 2 * i + 2
                printf "%d 0 obj << /Length %d >> stream\n%s\nendstream endobj\n", 2 * i + 2,
                    length(text), text
            }
            printf "2 0 obj << /Type /Pages /Count %d /Kids [%s] /MediaBox [0 0 612 792]\n", pages, kids
            print "/Resources << /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Courier >> >> >>"
            print ">> endobj\ntrailer << /Root 1 0 R >>\n%%EOF"
        }' "$@"
}
