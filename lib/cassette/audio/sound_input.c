/* Opens a sound input; sound_read.c reads it. Uncompressed WAV is read from a pipe as it fills.
 * Other formats need to seek, so from a pipe they are saved first. */
#include "lib/cassette/audio/sound_input.h"

#include "lib/base/file_type.h"
#include "lib/base/report.h"
#include "lib/cassette/audio/converter.h"
#include "lib/platform/files.h"

#include <errno.h>
#include <string.h>

enum { SPOOL_PIECE = 1 << 16, SPOOL_TRIAL = 16 << 20 /* bytes */ };

static Buffer start_of(FILE *stream)
{
    Buffer start = {0};
    buffer_reserve(&start, FILE_TYPE_SAMPLE);
    if (stream_seek(stream, 0, SEEK_SET) == 0)
        start.size = fread(start.bytes, 1, FILE_TYPE_SAMPLE, stream);
    return start;
}

static bool is_signed_as_sound(FILE *stream)
{
    Buffer start = start_of(stream);
    bool is_signed = file_type_by_signature(&start).kind == KIND_RECORDING;
    buffer_free(&start);
    return is_signed;
}

/* libsndfile is asked first, since another format's samples could pass for MPEG frames. */
static bool open_first_part(SoundWindow *window, SoundBytes file)
{
    SoundPart part = sound_part_first(file);
    bool opened = sound_window_open(window, part);
    if (part.kind != PART_OTHER ||
        (opened ? (window->info.format & SF_FORMAT_TYPEMASK) != SF_FORMAT_MPEG
                : sf_error(NULL) == SF_ERR_UNSUPPORTED_ENCODING ||
                      (part.start == 0 && is_signed_as_sound(file.stream))))
        return opened;
    SoundPart frames = sound_part_resynchronise(file, part.start);
    return sound_window_open(window, frames.kind == PART_MPEG ? frames : part);
}

static bool is_no_sound(FILE *spool)
{
    SoundWindow probe = {.stream = spool};
    bool unknown = !open_first_part(&probe, (SoundBytes){spool, stream_tell(spool)}) &&
                   !is_signed_as_sound(spool);
    sound_window_close(&probe);
    stream_seek(spool, 0, SEEK_END);
    return unknown;
}

/* What is plainly not sound may never end, so it is given up. */
bool sound_input_spool(SoundInput *input, const Buffer *head)
{
    FILE *spool = file_open_scratch();
    bool saved = spool && fwrite(head->bytes, 1, head->size, spool) == head->size;
    char piece[SPOOL_PIECE];
    size_t count = 0, pieces = 0;
    while (saved && (count = fread(piece, 1, sizeof piece, input->window.stream)) > 0) {
        saved = fwrite(piece, 1, count, spool) == count;
        if (++pieces == SPOOL_TRIAL / SPOOL_PIECE && is_no_sound(spool)) {
            report_error("%s is no sound that can be read from a pipe", input->name);
            fclose(spool);
            return false;
        }
    }
    saved = saved && fflush(spool) == 0 && !ferror(input->window.stream);
    if (!saved) {
        report_error("cannot save %s in a temporary file: %s", input->name, strerror(errno));
        if (spool)
            fclose(spool);
        return false;
    }
    fclose(input->window.stream);
    input->window.stream = spool;
    input->window.is_live = false;
    input->size = stream_tell(spool);
    return true;
}

static bool refuse(const SoundInput *input)
{
    return report_error("cannot read %s as sound: %s", input->name, sf_strerror(NULL));
}

static bool open_file(SoundInput *input)
{
    FILE *stream = input->window.stream;
    input->size = stream_seek(stream, 0, SEEK_END) == 0 ? stream_tell(stream) : 0;
    return open_first_part(&input->window, (SoundBytes){stream, input->size});
}

/* Raw AAC has no signature, but starts with a frame's sync byte. */
static bool check_may_be_sound(const SoundInput *input)
{
    Buffer start = start_of(input->window.stream);
    FileType type = file_type_guess(input->name, &start);
    bool may_be = start.size > 0 && (type.kind == KIND_RECORDING || type.kind == KIND_FOREIGN ||
                                     (type.kind == KIND_IMAGE && start.bytes[0] == 0xFF));
    if (start.size == 0)
        report_error("%s is empty", input->name);
    else if (!may_be)
        report_error(
            "%s is %s, not a recording%s", input->name, type.noun,
            type.kind == KIND_IMAGE ? "; ksa-ld converts it, and ksa-tape encode records it" : "");
    buffer_free(&start);
    return may_be;
}

static bool open_converted(SoundInput *input)
{
    FILE *wav = check_may_be_sound(input)
                    ? converter_run(input->window.stream, input->name, &input->complaint)
                    : NULL;
    if (!wav)
        return false;
    fclose(input->window.stream);
    input->window.stream = wav;
    return open_file(input) || refuse(input);
}

static bool open_after_head(SoundInput *input, const Buffer *head, WavLayout wav)
{
    SoundWindow *window = &input->window;
    if (ferror(window->stream))
        return report_error("cannot read %s: %s", input->name, strerror(errno));
    if (!window->is_live && stream_tell(window->stream) < 0 && !sound_input_spool(input, head))
        return false;
    if (!(window->is_live ? sound_window_open(window, sound_part_live(wav)) || refuse(input)
                          : open_file(input) || open_converted(input)))
        return false;
    input->first_part = window->part;
    input->rate = window->info.samplerate;
    input->channels = window->info.channels;
    return true;
}

bool sound_input_open(SoundInput *input, FILE *stream, const char *name, bool twice)
{
    *input = (SoundInput){.name = name, .window = {.stream = stream}};
    bool is_pipe = stream_seek(stream, 0, SEEK_SET) != 0;
    Buffer head = {0};
    WavLayout layout;
    input->window.is_live = wav_header_read(stream, &head, &layout) && is_pipe && !twice;
    bool opened = open_after_head(input, &head, layout);
    buffer_free(&head);
    return opened;
}

bool sound_input_restart(SoundInput *input)
{
    input->next_frame = input->part_frame = input->silence = 0;
    input->losses.count = 0;
    input->is_broken = false;
    bool opened = sound_window_open(&input->window, input->first_part);
    return opened || report_error("cannot read %s a second time", input->name);
}

void sound_input_close(SoundInput *input)
{
    sound_window_close(&input->window);
    if (input->window.stream)
        fclose(input->window.stream);
    buffer_free(&input->window.ahead);
    buffer_free(&input->complaint);
    free(input->losses.items);
}
