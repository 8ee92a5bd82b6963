#!/bin/sh
# A picture of a page at about 300 dots to the inch, against tesseract on one thread; and the memory
# for many such pages against that for a few.
. "$KSA_SOURCE/tests/bench/common.sh"
. "$KSA_SOURCE/tests/asm/listing/press.sh"
needs hyperfine convert tesseract /usr/bin/time
export OMP_THREAD_LIMIT=1

# compare NAME TEXT: whole seconds are too long for the many rounds of `milliseconds`.
compare() {
    print_page "$2" page.pgm FreeMono-Bold 42 -distort SRT 1 -blur 0x1 -extent 2550x3300
    hyperfine -N -i --style none --runs 5 --export-csv times.csv \
        'ksa-as --best-guess - page.pgm' 'tesseract page.pgm - --psm 6' 2>/dev/null
    awk -F, -v name="$1" 'NR > 1 { times[NR] = $(NF - 3) + $(NF - 2) } END {
        printf "a page of %s: ksa-as %.2f s, %.2f times tesseract (goal at most 1)\n", name,
            times[2], times[2] / times[3]
    }' times.csv
}

program 2600
lay_out mos | split -l 60 - part.
cat "$KSA_SOURCE/LICENSE" "$KSA_SOURCE/LICENSE" "$KSA_SOURCE/LICENSE" | head -n 60 >prose.txt
compare listing part.aa
compare prose prose.txt

for part in part.??; do print_page "$part" "$part.png" FreeMono-Bold 42 -extent 2550x3300; done
for count in 15 45; do
    # shellcheck disable=SC2046
    /usr/bin/time -o memory -f %M ksa-as --best-guess - $(printf '%s\n' part.??.png | head -n $count) \
        >/dev/null 2>&1 || true
    echo "$count pages: $(($(tail -n 1 memory) / 1024)) MiB"
done
