/* Uncompressed WAV is given to libsndfile as bare samples, since it would believe a header whose
 * size is zero or too short. That also reads a pipe as it fills, and past WAV's 4 GiB. */
#include "lib/cassette/audio/sound_window.h"

#include "lib/cassette/audio/mpeg_frame.h"
#include "lib/platform/files.h"

#include <string.h>

static sf_count_t window_length(void *context)
{
    const SoundWindow *window = context;
    return window->part.end - window->part.start;
}

static sf_count_t window_tell(void *window)
{
    return ((SoundWindow *)window)->position;
}

static sf_count_t move_to(SoundWindow *window, sf_count_t base, sf_count_t offset)
{
    if (offset < -base || offset > SF_COUNT_MAX - window->part.start - base)
        return -1;
    if (base + offset != window->position &&
        stream_seek(window->stream, window->part.start + base + offset, SEEK_SET) != 0)
        return -1;
    return window->position = base + offset;
}

/* The MPEG decoder looks for the end only to judge the length. With a length tag it needs no
 * answer, and would print a complaint if they disagreed. With none it must have one, guesses from
 * that and the first frame's size, and libsndfile stops at the guess: so the guess is made long. */
static sf_count_t window_seek(sf_count_t offset, int whence, void *context)
{
    SoundWindow *window = context;
    if (whence != SEEK_END)
        return move_to(window, whence == SEEK_CUR ? window->position : 0, offset);
    if (window->part.has_length_tag)
        return -1;
    sf_count_t position = move_to(window, window_length(window), offset);
    return position > 0 && window->part.kind == PART_MPEG ? position * MPEG_SIZE_RATIO : position;
}

void sound_window_drop(SoundWindow *window, size_t count)
{
    Buffer *ahead = &window->ahead;
    ahead->size -= count;
    memmove(ahead->bytes, ahead->bytes + count, ahead->size);
}

static sf_count_t window_read(void *bytes, sf_count_t wanted, void *context)
{
    SoundWindow *window = context;
    sf_count_t room = window_length(window) - window->position;
    if (wanted <= 0 || room <= 0)
        return 0;
    size_t count = (size_t)(wanted < room ? wanted : room);
    size_t got = count < window->ahead.size ? count : window->ahead.size;
    if (got > 0) {
        memcpy(bytes, window->ahead.bytes, got);
        sound_window_drop(window, got);
    }
    got += fread((char *)bytes + got, 1, count - got, window->stream);
    window->position += (sf_count_t)got;
    return (sf_count_t)got;
}

bool sound_window_open(SoundWindow *window, SoundPart part)
{
    SF_VIRTUAL_IO callbacks = {window_length, window_seek, window_read, NULL, window_tell};
    sound_window_close(window);
    window->part = part;
    window->position = 0;
    window->info = (SF_INFO){0};
    if (part.kind == PART_SAMPLES)
        window->info = (SF_INFO){.samplerate = part.wav.rate,
                                 .channels = part.wav.channels,
                                 .format = SF_FORMAT_RAW | SF_ENDIAN_LITTLE | part.wav.encoding};
    if (window->is_live || stream_seek(window->stream, part.start, SEEK_SET) == 0)
        window->file = sf_open_virtual(&callbacks, SFM_READ, &window->info, window);
    if (part.kind == PART_MPEG && !part.has_length_tag)
        window->info.frames = SF_COUNT_MAX;
    return window->file != NULL;
}

void sound_window_close(SoundWindow *window)
{
    if (window->file)
        sf_close(window->file);
    window->file = NULL;
}
