/* Tells what a file is, by the tests that the commands use, and gives the editor any text in it. */
#include "lib/web/engine/engine.h"

#include "lib/base/file_type.h"
#include "lib/base/input.h"
#include "lib/base/text.h"
#include "lib/basic/basic_program.h"
#include "lib/cassette/audio/recording.h"
#include "lib/formats/editor_image.h"
#include "lib/formats/format.h"
#include "lib/pictures/document.h"
#include "tape/content/content.h"

#include <math.h>

static bool tell_text(const char *path, Buffer *content)
{
    bool is_text = text_normalise(content, path);
    if (is_text)
        page_tell("text", content->bytes, content->size);
    return is_text;
}

static void name_it(FILE *json, const char *kind, const char *noun)
{
    fprintf(json, "\"kind\": \"%s\"", kind);
    json_string(json, "noun", noun);
}

/* One that is damaged is still named, so that it can be mended in the editor. */
static bool describe_image(FILE *json, const char *path, Buffer *content)
{
    ImageFormat format = image_identify(path, content);
    name_it(json, format == IMAGE_UNKNOWN ? "other" : "image", kind_noun(KIND_IMAGE));
    if (format == IMAGE_UNKNOWN) {
        if (file_type_guess("", content).kind == KIND_SOURCE)
            tell_text(path, content);
        return false;
    }
    bool needs_address = image_format_needs_address(format);
    json_string(json, "format", file_format(format)->name);
    json_string(json, "extension", image_format_extension(format));
    fprintf(json, ", \"needsAddress\": %s", needs_address ? "true" : "false");
    Image *image = image_new();
    bool is_sound =
        needs_address || image_parse(path, content, (ImageHints){format, NO_ADDRESS}, image);
    if (is_sound && image_extent(image).size)
        json_string(json, "range", range_label(image_extent(image)).text);
    free(image);
    bool is_text = image_format_keeps_gaps(format) || format == IMAGE_PAIRS;
    return (!is_text || tell_text(path, content)) && is_sound;
}

static bool describe_program(FILE *json, const char *path, Buffer *content, FileType type)
{
    if (content_extension(path))
        editor_image_to_text(content);
    bool is_basic = type.kind == KIND_SOURCE && basic_program_is_in(path, content, false);
    /* Under the name of a source, this asks only whether the text is an image after all. */
    if (!is_basic && (type.kind == KIND_IMAGE || !file_is_source("any.asm", content)))
        return describe_image(json, path, content);
    name_it(json, is_basic ? "basic" : "source", is_basic ? "a BASIC program" : type.noun);
    json_string(json, "extension", is_basic ? ".bas" : ".asm");
    fprintf(json, ", \"isForEditor\": %s", content_extension(path) ? "true" : "false");
    return tell_text(path, content);
}

static bool describe_file(FILE *json, const char *path, Buffer *content)
{
    FileType type = file_type_guess(path, content);
    if (document_has_signature(content)) {
        name_it(json, "pages", type.noun);
        return true;
    }
    if (type.kind == KIND_RECORDING) {
        name_it(json, "recording", type.noun);
        Recording *recording = recording_open(path, (TimeSpan){0, INFINITY}, false);
        if (recording)
            json_number(json, "seconds", recording_stated_end(recording), 3);
        recording_close(recording);
        return recording;
    }
    buffer_free(content);
    if (type.kind != KIND_SOURCE && type.kind != KIND_IMAGE) {
        name_it(json, "other", type.noun);
        return true;
    }
    if (input_read(path, IMAGE_FILE_LIMIT, content))
        return describe_program(json, path, content, type);
    name_it(json, "other", type.noun);
    return false;
}

int identify_main(int argc, char **argv)
{
    front_begin(argv[0]);
    FILE *stream = input_open(argv[argc - 1]);
    if (!stream)
        return front_end(false);
    Buffer content = {0};
    input_read_stream(stream, 0, FILE_TYPE_SAMPLE, &content);
    fclose(stream);
    Letter letter;
    FILE *json = letter_begin(&letter);
    fputc('{', json);
    bool is_sound = describe_file(json, argv[argc - 1], &content);
    fputc('}', json);
    letter_send(&letter, "identity");
    buffer_free(&content);
    return front_end(is_sound);
}
