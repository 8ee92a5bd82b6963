#include "lib/cassette/model/clock.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_FIELDS = 3, LONGEST_TIME = 1000 * 3600 };

ShortText clock_label(double seconds, int decimals)
{
    double scale = pow(10, decimals), rounded = round(fmax(seconds, 0) * scale) / scale;
    int minutes = (int)(rounded / 60), width = decimals ? 3 + decimals : 2;
    double rest = rounded - 60.0 * minutes;
    if (minutes < 60)
        return short_text("%d:%0*.*f", minutes, width, decimals, rest);
    return short_text("%d:%02d:%0*.*f", minutes / 60, minutes % 60, width, decimals, rest);
}

bool clock_parse(const char *text, double *seconds)
{
    *seconds = 0;
    for (int field = 0; field < MOST_FIELDS; field++) {
        size_t length = strspn(text, strchr(text, ':') ? "0123456789" : "0123456789.");
        char *end = NULL;
        double value = strtod(text, &end);
        if (length == 0 || end != text + length || (field > 0 && value >= 60))
            return false;
        *seconds = *seconds * 60 + value;
        if (*end != ':')
            return *end == 0 && *seconds <= LONGEST_TIME;
        text = end + 1;
    }
    return false;
}
