/* Images in and out, in every file format that the tools share. Failures are reported. */
#ifndef LIB_FORMATS_IMAGE_FILE_H
#define LIB_FORMATS_IMAGE_FILE_H

#include "lib/base/buffer.h"
#include "lib/formats/image.h"

/* In the order of ImageFormat, for option_choice. */
#define IMAGE_FORMAT_CHOICES "ptp|hex|srec|bin|prg|dump|symdump|aimdump|pairs|kim|tap"

typedef enum {
    IMAGE_UNKNOWN = -1,
    IMAGE_PAPER_TAPE,
    IMAGE_INTEL_HEX,
    IMAGE_S_RECORDS,
    IMAGE_BINARY,
    IMAGE_PRG,
    IMAGE_DUMP,
    IMAGE_SYM_DUMP,
    IMAGE_AIM_DUMP,
    IMAGE_PAIRS,
    IMAGE_MAME_TAPE,
    IMAGE_SIMULATOR_TAPE,
    IMAGE_FORMAT_COUNT
} ImageFormat;

enum { NO_ADDRESS = -1, IMAGE_FILE_LIMIT = 16 << 20 };

/* Messages call these --input-format and --address. */
typedef struct {
    ImageFormat format; /* IMAGE_UNKNOWN: tell it from the content */
    int32_t address;    /* where a format without addresses loads, or NO_ADDRESS */
} ImageHints;

/* Fills an empty image. A file of no records but its last leaves it empty. A file that has its
 * own addresses must start at the one in the hints, if that is given. */
bool image_parse(const char *path, const Buffer *content, ImageHints hints, Image *image);

/* A file's format; or IMAGE_UNKNOWN, reported, for what is no image or may be either text or
 * binary. The name counts only where the content cannot tell, as between binary and PRG. */
ImageFormat image_identify(const char *path, const Buffer *content);

ImageFormat image_format_of_path(const char *path);

/* The same, but paper tape for "-" and devices: it is what the monitors load by serial line. */
ImageFormat image_format_of_output(const char *path);

/* Whether a file of this format does not say where it loads, so that it needs hints.address. */
bool image_format_needs_address(ImageFormat format);

/* If not, it runs from the lowest byte to the highest. */
bool image_format_keeps_gaps(ImageFormat format);

/* Whether it stands for one record on a cassette, which a monitor loads from end to end. */
static inline bool image_format_is_cassette(ImageFormat format)
{
    return format == IMAGE_MAME_TAPE || format == IMAGE_SIMULATOR_TAPE;
}

/* With its dot: ".ptp". */
const char *image_format_extension(ImageFormat format);

/* Appends the file's bytes, with zeros in any gaps that the format does not keep. */
void image_serialise(const Image *image, ImageFormat format, Buffer *content);

/* The same, to a stream. `monitor` is as for paper_tape_serialise. */
void image_print(const Image *image, ImageFormat format, const char *monitor, FILE *stream);

/* Stages the file, for output_commit_all to put in place. Refuses an empty image. Says so if gaps
 * become zeros, or if the entry address is lost. `monitor` is as for paper_tape_serialise, and may
 * be NULL. */
bool image_write(const char *path, const Image *image, ImageFormat format, const char *monitor);

/* Appends paper tape for a serial loader: the records, and the ending that this monitor needs:
 * "kim1", "sym1" or "aim65". Any other, or NULL, gets the KIM-1's, which is the format's own. */
void paper_tape_serialise(const Image *image, const char *monitor, Buffer *content);

#endif
