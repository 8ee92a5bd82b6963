/* Reads from part to part, and past damage. Silence stands in for what damage took, because sound
 * that closed up over the hole could lose a whole byte and still pass a record's checksum. */
#include "lib/cassette/audio/sound_input.h"

#include <math.h>
#include <string.h>

/* Stray bytes around a part are common, and these are too few to hold a record. */
enum { MOST_STRAY_BYTES = 4096 };

/* In frames. */
enum { FIRST_LEAP = 1024, LONGEST_LEAP = 1 << 26 };

/* A size that is out by less than one such part of a second is not worth a word. */
enum { NOTICEABLE = 20 };

static void add_loss(SoundInput *input, LossKind kind, int64_t amount)
{
    LIST_ADD(input->losses, (SoundLoss){kind, input->next_frame, amount});
    if (kind == LOSS_DAMAGE)
        input->silence = amount;
}

static int container_of(const SoundWindow *window)
{
    return window->info.format & SF_FORMAT_TYPEMASK;
}

static bool can_decode_at(SoundWindow *window, SoundPart part, int64_t frame, float *scratch)
{
    return sound_window_open(window, part) && sf_seek(window->file, frame, SEEK_SET) == frame &&
           sf_readf_float(window->file, scratch, 1) == 1 && !sf_error(window->file) &&
           sf_seek(window->file, frame, SEEK_SET) == frame;
}

/* FLAC's frames are numbered and stand alone. A failed seek leaves its decoder useless. */
static bool leap_over_damage(SoundInput *input, float *scratch)
{
    SoundWindow *window = &input->window;
    if (!input->is_broken || container_of(window) != SF_FORMAT_FLAC)
        return false;
    const SoundWindow before = *window;
    int64_t here = input->next_frame - input->part_frame;
    for (int64_t leap = FIRST_LEAP; leap < LONGEST_LEAP && here + leap < before.info.frames;
         leap += leap / 2)
        if (can_decode_at(window, before.part, here + leap, scratch)) {
            add_loss(input, LOSS_DAMAGE, leap);
            input->is_broken = false;
            return true;
        }
    window->position = before.position;
    window->info = before.info;
    return false;
}

/* As for MP3 inside WAV. */
static bool is_length_guessed(const SoundWindow *window)
{
    return window->part.kind != PART_MPEG &&
           (window->info.format & SF_FORMAT_SUBMASK) == SF_FORMAT_MPEG_LAYER_III;
}

/* In frames. Where it promised nothing, that is what was read. */
static int64_t promised_length(const SoundWindow *window, int64_t read)
{
    const SoundPart *part = &window->part;
    if (part->kind == PART_SAMPLES)
        return wav_is_true_size(part->wav.stated_size)
                   ? part->wav.stated_size / (int64_t)part->wav.frame_size
                   : read;
    if (part->missing > 0) {
        double frames_a_byte = read ? (double)read / (double)(part->end - part->start) : 1;
        return read + (int64_t)fmin((double)part->missing * frames_a_byte, 0x1p60);
    }
    return window->info.frames == SF_COUNT_MAX || is_length_guessed(window) ? read
                                                                            : window->info.frames;
}

static void check_length(SoundInput *input)
{
    const SoundWindow *window = &input->window;
    int64_t read = input->next_frame - input->part_frame;
    int64_t lacking = promised_length(window, read) - read;
    if (lacking > 0 && container_of(window) == SF_FORMAT_OGG)
        add_loss(input, LOSS_HOLES, lacking);
    else if (lacking > input->rate / NOTICEABLE)
        add_loss(input, LOSS_SHORTER, lacking);
    else if (-lacking > input->rate / NOTICEABLE)
        add_loss(input, LOSS_LONGER, 0);
    else if (window->part.ogg_ending == OGG_OPEN || input->is_broken)
        add_loss(input, LOSS_UNCLOSED, 0);
    if (window->part.ogg_ending == OGG_BROKEN)
        add_loss(input, LOSS_ENDING, 0);
}

static SoundPart next_in_file(SoundInput *input)
{
    const SoundWindow *window = &input->window;
    const SoundPart *part = &window->part;
    int64_t end = part->end;
    if ((part->kind == PART_OTHER || input->is_broken) && part->start + window->position < end)
        end = part->start + (window->position > 0 ? window->position : 1);
    SoundPart next = sound_part_next((SoundBytes){window->stream, input->size}, end);
    if (part->kind == PART_MPEG && next.kind == PART_MPEG && next.skipped > 0) {
        add_loss(input, LOSS_DAMAGE, (int64_t)((double)next.skipped * part->samples_a_byte) + 1);
        return next;
    }
    check_length(input);
    if (next.skipped > MOST_STRAY_BYTES)
        add_loss(input, LOSS_UNKNOWN, next.skipped);
    return next;
}

static SoundPart next_in_saved_pipe(SoundInput *input)
{
    Buffer *ahead = &input->window.ahead;
    SoundPart next = {.skipped = (int64_t)ahead->size};
    if (sound_input_spool(input, ahead))
        next = sound_part_next((SoundBytes){input->window.stream, input->size}, 0);
    if (next.skipped >= MOST_STRAY_BYTES)
        add_loss(input, LOSS_UNKNOWN, next.skipped);
    ahead->size = 0;
    return next;
}

/* After the size that a pipe's header states comes another header, a file of another kind, or else
 * more samples. */
static SoundPart next_in_pipe(SoundInput *input)
{
    SoundWindow *window = &input->window;
    Buffer *ahead = &window->ahead;
    buffer_reserve(ahead, MOST_STRAY_BYTES);
    ahead->size += fread(ahead->bytes + ahead->size, 1, MOST_STRAY_BYTES, window->stream);
    if (ahead->size == 0 || window->position < window->part.end) {
        check_length(input);
        return (SoundPart){0};
    }
    WavLayout wav = window->part.wav, next;
    wav.stated_size = 0;
    for (size_t at = 0; at + WAV_HEADER_SIZE <= ahead->size; at++) {
        if (wav_header_parse(ahead->bytes + at, ahead->size - at, &next) == WAV_OTHER)
            continue;
        sound_window_drop(window, at);
        if (wav_header_read(window->stream, ahead, &next)) {
            sound_window_drop(window, next.data_offset);
            wav = next;
        }
        return sound_part_live(wav);
    }
    bool is_other =
        ahead->size >= MOST_STRAY_BYTES && sound_part_follows(ahead->bytes, ahead->size);
    return is_other ? next_in_saved_pipe(input) : sound_part_live(wav);
}

static void open_next_part(SoundInput *input)
{
    SoundWindow *window = &input->window;
    SoundPart next = window->is_live ? next_in_pipe(input) : next_in_file(input);
    input->is_broken = false;
    input->part_frame = input->next_frame + input->silence;
    sound_window_close(window);
    if (next.kind == PART_NONE)
        return;
    int64_t rest = window->is_live ? 0 : input->size - next.start;
    if (!sound_window_open(window, next)) {
        add_loss(input, LOSS_UNKNOWN, rest);
    } else if (window->info.samplerate != input->rate || window->info.channels != input->channels) {
        add_loss(input, LOSS_UNLIKE, rest);
        sound_window_close(window);
    }
}

static sf_count_t read_part(SoundInput *input, float *frames, sf_count_t wanted)
{
    SoundWindow *window = &input->window;
    /* Asked for more than is left, libsndfile would read on into what follows the sound. */
    sf_count_t left = window->info.frames - (input->next_frame - input->part_frame);
    if (input->is_broken || left <= 0)
        return 0;
    if (wanted > left)
        wanted = left;
    sf_count_t count = sf_readf_float(window->file, frames, wanted);
    input->is_broken = sf_error(window->file) != SF_ERR_NO_ERROR;
    /* A decoder that went on after the damage has not said where in these frames it was. */
    return input->is_broken && count == wanted ? 0 : count;
}

size_t sound_input_read(SoundInput *input, float *frames, size_t count)
{
    if (input->next_frame == 0 && input->losses.count == 0 &&
        input->first_part.skipped > MOST_STRAY_BYTES)
        add_loss(input, LOSS_UNKNOWN, input->first_part.skipped);
    while (input->silence == 0 && input->window.file) {
        sf_count_t got = read_part(input, frames, (sf_count_t)count);
        if (got > 0) {
            input->next_frame += got;
            return (size_t)got;
        }
        if (ferror(input->window.stream))
            return 0;
        if (!leap_over_damage(input, frames))
            open_next_part(input);
    }
    if (input->silence < (int64_t)count)
        count = (size_t)input->silence;
    memset(frames, 0, count * input->channels * sizeof *frames);
    input->silence -= (int64_t)count;
    input->next_frame += (int64_t)count;
    return count;
}

/* A failed seek can leave a decoder useless, so only uncompressed sound is sought in. */
void sound_input_try_seek(SoundInput *input, int64_t frame)
{
    SoundWindow *window = &input->window;
    if (!window->is_live && window->part.kind == PART_SAMPLES && frame <= window->info.frames &&
        sf_seek(window->file, frame, SEEK_SET) == frame)
        input->next_frame = frame;
}
