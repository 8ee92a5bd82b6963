/* A part ends where its header or its frames say, or failing that where another begins. */
#include "lib/cassette/audio/sound_part.h"

#include "lib/base/alloc.h"
#include "lib/cassette/audio/mpeg_frame.h"
#include "lib/platform/files.h"

#include <string.h>

/* In bytes. An Ogg file opens with a first page for each of its streams. */
enum {
    HEAD_SIZE = 64,
    SEARCH_PIECE = 1 << 14,
    SHORTEST_FILE = 256,
    FARTHEST_FIRST_FRAME = 1 << 16
};
enum { ID3_HEADER_SIZE = 10, OLD_ID3_SIZE = 128, APE_HEADER_SIZE = 32, LARGEST_TAG = 1 << 24 };
enum { APE_NAME_AT = 8, LONGEST_APE_NAME = 255, MOST_APE_ITEMS = 256 };

/* Fewer frames in a row may be chance. */
enum { SHORTEST_RUN = 4 };

/* Past the end of the file are zeros. */
static void peek(SoundBytes file, int64_t at, uint8_t *bytes, size_t count)
{
    size_t got = stream_seek(file.stream, at, SEEK_SET) ? 0 : fread(bytes, 1, count, file.stream);
    memset(bytes + got, 0, count - got);
}

static int64_t number_in(const uint8_t *bytes, int step, int bits)
{
    int64_t value = 0;
    for (int i = 0; i < 4; i++, bytes += step)
        value = value << bits | *bytes;
    return value;
}

static int64_t little_endian(const uint8_t *bytes)
{
    return number_in(bytes + 3, -1, 8);
}

static int64_t big_endian(const uint8_t *bytes)
{
    return number_in(bytes, 1, 8);
}

/* Each gives the size of the whole file that a header promises, or 0. */
static int64_t iff_size(const uint8_t *head)
{
    int64_t size = *head == 'R' ? little_endian(head + 4) : big_endian(head + 4);
    return wav_is_true_size(size) ? WAV_CHUNK_HEADER_SIZE + size : 0;
}

static int64_t au_size(const uint8_t *head)
{
    int64_t size = big_endian(head + 8);
    return wav_is_true_size(size) ? big_endian(head + 4) + size : 0;
}

static int64_t wave64_size(const uint8_t *head)
{
    return wav_long_size(head + 16);
}

static OggEnding find_ogg_ending(SoundBytes file, const SoundPart *part)
{
    int64_t held = part->end - part->start;
    size_t size = held < OGG_LONGEST_PAGE ? (size_t)held : OGG_LONGEST_PAGE;
    uint8_t *tail = alloc_zeroed(size, 1);
    peek(file, part->end - (int64_t)size, tail, size);
    OggEnding ending = ogg_ending(tail, size);
    free(tail);
    return ending;
}

typedef struct {
    const char *pattern; /* in which ? is any byte */
    size_t size;
    int64_t (*stated_size)(const uint8_t *head);
    bool holds_headers; /* as FLAC may keep that of the WAV that it was */
    bool has_pages;
} Signature;

static const Signature SIGNATURES[] = {
    {"RIFF????WAVE", 12, .stated_size = iff_size},
    {"RF64????WAVE", 12, .stated_size = NULL},
    {"riff\x2E\x91\xCF\x11", 8, .stated_size = wave64_size},
    {"FORM????AIF", 11, .stated_size = iff_size},
    {".snd\0\0", 6, .stated_size = au_size},
    {"fLaC?\0\0\42", 8, .holds_headers = true},
    {"OggS\0\2\0\0", 8, .has_pages = true},
};

static bool matches(const uint8_t *bytes, const Signature *signature)
{
    for (size_t i = 0; i < signature->size; i++)
        if (signature->pattern[i] != '?' && (uint8_t)signature->pattern[i] != bytes[i])
            return false;
    return true;
}

static const Signature *signature_of(const uint8_t *bytes)
{
    for (size_t i = 0; i < COUNT_OF(SIGNATURES); i++)
        if (matches(bytes, &SIGNATURES[i]))
            return &SIGNATURES[i];
    return NULL;
}

/* WAV gives a chunk's size with its low byte first, and AIFF with its high byte. */
static int64_t chunk_size(const uint8_t *head, int64_t room)
{
    for (int i = 0; i < 4; i++)
        if (head[i] < ' ' || head[i] > '~')
            return 0;
    if (signature_of(head) || memcmp(head, "data", 4) == 0 || memcmp(head, "SSND", 4) == 0)
        return 0;
    int64_t size = WAV_CHUNK_HEADER_SIZE + little_endian(head + 4);
    return size <= room ? size : WAV_CHUNK_HEADER_SIZE + big_endian(head + 4);
}

/* Of the tag or chunk that starts here, or 0. */
static int64_t tag_size(const uint8_t *head, int64_t room, bool may_be_chunk)
{
    int64_t size = 0;
    if (memcmp(head, "ID3", 3) == 0 && head[3] < ' ')
        size = ID3_HEADER_SIZE * (head[5] & 0x10 ? 2 : 1) + number_in(head + 6, 1, 7);
    else if (memcmp(head, "TAG", 3) == 0)
        size = OLD_ID3_SIZE;
    else if (memcmp(head, "APETAGEX", 8) == 0)
        size = APE_HEADER_SIZE + little_endian(head + 12);
    else if (may_be_chunk)
        size = chunk_size(head, room);
    return size <= room ? size : 0;
}

/* Of an APE tag that has no header, or 0. Each item is a size, flags, a name that ends in a zero,
 * and a value. Only the footer after them shows that they are a tag. */
static int64_t headless_ape_size(SoundBytes file, int64_t start)
{
    for (int64_t at = start, items = 0; at < file.size && items <= MOST_APE_ITEMS; items++) {
        uint8_t item[APE_NAME_AT + LONGEST_APE_NAME + 1] = {0};
        peek(file, at, item, sizeof item - 1);
        int64_t size = at + APE_HEADER_SIZE - start;
        if (memcmp(item, "APETAGEX", 8) == 0)
            return little_endian(item + 12) == size && start + size <= file.size ? size : 0;
        if (item[APE_NAME_AT] < ' ')
            break;
        at += APE_NAME_AT + (int64_t)strlen((char *)item + APE_NAME_AT) + 1 + little_endian(item);
    }
    return 0;
}

/* A chunk of odd size may have a zero after it. */
static int64_t skip_tags(SoundBytes file, int64_t at, bool may_be_chunks)
{
    for (;;) {
        uint8_t head[HEAD_SIZE];
        peek(file, at, head, sizeof head);
        int64_t size = headless_ape_size(file, at);
        int padding = size == 0 && head[0] == 0;
        if (size == 0)
            size = tag_size(head + padding, file.size - at - padding, may_be_chunks);
        if (size == 0)
            return at + (padding && signature_of(head + padding));
        at += padding + size;
    }
}

/* Follows at most `most` frames, and stops where another file's begin. */
static SoundPart follow_frames(SoundBytes file, int64_t start, int64_t most)
{
    SoundPart part = {.start = start, .end = start};
    MpegFrame first = {0}, frame;
    int64_t count = 0;
    for (; count < most && (first.frame_count == 0 || count <= first.frame_count); count++) {
        uint8_t head[MPEG_HEAD_SIZE];
        peek(file, part.end, head, sizeof head);
        if (!mpeg_frame_parse(head, &frame) || part.end + frame.size > file.size ||
            (count > 0 && (frame.is_tag || frame.layout != first.layout)))
            break;
        if (count == 0)
            first = frame;
        part.end += frame.size;
    }
    if (count >= SHORTEST_RUN) {
        part.kind = PART_MPEG;
        part.has_length_tag = first.frame_count > 0;
        part.samples_a_byte = (double)(count * first.samples) / (double)(part.end - start);
    }
    return part;
}

static bool opens_frames(SoundBytes file, int64_t at, const uint8_t *bytes)
{
    MpegFrame frame;
    return mpeg_frame_parse(bytes, &frame) &&
           follow_frames(file, at, SHORTEST_RUN).kind == PART_MPEG;
}

typedef struct {
    int64_t at;         /* the limit, if there is none */
    int64_t last_heard; /* after the last byte on the way that was not zero */
} Find;

static Find find_any_part(SoundBytes file, int64_t from, int64_t limit)
{
    uint8_t piece[SEARCH_PIECE + HEAD_SIZE];
    Find find = {from, from};
    for (size_t i = 0; find.at < limit; find.at++, i = (i + 1) % SEARCH_PIECE) {
        if (i == 0)
            peek(file, find.at, piece, sizeof piece);
        if (signature_of(piece + i) || opens_frames(file, find.at, piece + i))
            return find;
        if (piece[i])
            find.last_heard = find.at + 1;
    }
    find.at = limit;
    return find;
}

/* Returns `end` if there is none. This passes over all of the sound, so it must be fast. */
static const uint8_t *search(const uint8_t *at, const uint8_t *end, const Signature *signature)
{
    while ((at = memchr(at, *signature->pattern, end - at)) && !matches(at, signature))
        at++;
    return at ? at : end;
}

/* Where the next file begins after one of this kind, or else the size of the whole. */
static int64_t find_signature(SoundBytes file, int64_t from, const Signature *own)
{
    uint8_t piece[SEARCH_PIECE + HEAD_SIZE];
    for (; from < file.size; from += SEARCH_PIECE) {
        peek(file, from, piece, sizeof piece);
        const uint8_t *first = piece + SEARCH_PIECE;
        for (size_t i = 0; i < COUNT_OF(SIGNATURES); i++)
            if (!own->holds_headers || own == &SIGNATURES[i])
                first = search(piece, first, &SIGNATURES[i]);
        if (first < piece + SEARCH_PIECE)
            return from + (first - piece);
    }
    return file.size;
}

static bool opens_part(SoundBytes file, int64_t at)
{
    uint8_t head[HEAD_SIZE];
    peek(file, at, head, sizeof head);
    return signature_of(head) || opens_frames(file, at, head);
}

/* A recorder that crashed, or that wrote to a pipe, leaves a size that is zero, too short or too
 * long. So it is trusted only if the file ends there, or goes on with a tag or another file. */
static int64_t end_of_samples(SoundBytes file, const SoundPart *part, const Signature *signature)
{
    int64_t stated = part->start + part->wav.stated_size;
    if (stated <= file.size) {
        int64_t next = skip_tags(file, stated, true);
        if (next > stated || next == file.size || opens_part(file, next))
            return stated;
    }
    return find_signature(file, part->start, signature);
}

static bool find_samples(SoundBytes file, int64_t start, WavLayout *layout)
{
    Buffer head = {0};
    bool found = stream_seek(file.stream, start, SEEK_SET) == 0 &&
                 wav_header_read(file.stream, &head, layout);
    buffer_free(&head);
    return found;
}

static SoundPart part_at(SoundBytes file, int64_t start)
{
    uint8_t head[HEAD_SIZE];
    peek(file, start, head, sizeof head);
    const Signature *signature = signature_of(head);
    SoundPart part = {.kind = PART_OTHER, .start = start, .end = file.size};
    if (!signature)
        return opens_frames(file, start, head) ? follow_frames(file, start, INT64_MAX) : part;
    if (find_samples(file, start, &part.wav)) {
        part.kind = PART_SAMPLES;
        part.start += (int64_t)part.wav.data_offset;
        part.end = end_of_samples(file, &part, signature);
    } else {
        part.end = find_signature(file, start + SHORTEST_FILE, signature);
        if (signature->stated_size && signature->stated_size(head) > part.end - start)
            part.missing = signature->stated_size(head) - (part.end - start);
        if (signature->has_pages)
            part.ogg_ending = find_ogg_ending(file, &part);
    }
    return part;
}

SoundPart sound_part_first(SoundBytes file)
{
    return part_at(file, skip_tags(file, 0, false));
}

SoundPart sound_part_next(SoundBytes file, int64_t from)
{
    from = skip_tags(file, from, true);
    Find find = find_any_part(file, from, file.size);
    if (find.at == file.size)
        return (SoundPart){.start = file.size, .skipped = find.last_heard - from};
    SoundPart part = part_at(file, find.at);
    part.skipped = find.at - from;
    return part;
}

SoundPart sound_part_live(WavLayout wav)
{
    int64_t stated = wav.stated_size - wav.stated_size % (int64_t)wav.frame_size;
    return (SoundPart){.kind = PART_SAMPLES,
                       .end = wav_is_true_size(wav.stated_size) ? stated : INT64_MAX / 2,
                       .wav = wav};
}

bool sound_part_follows(const uint8_t *bytes, size_t size)
{
    if (size <= HEAD_SIZE)
        return false;
    const uint8_t *head = bytes + (bytes[0] == 0);
    MpegFrame first, second;
    return signature_of(head) || tag_size(head, LARGEST_TAG, true) > 0 ||
           (mpeg_frame_parse(bytes, &first) && (size_t)first.size + MPEG_HEAD_SIZE <= size &&
            mpeg_frame_parse(bytes + first.size, &second) && first.layout == second.layout);
}

SoundPart sound_part_resynchronise(SoundBytes file, int64_t from)
{
    int64_t limit = from + FARTHEST_FIRST_FRAME;
    Find find = find_any_part(file, from, limit < file.size ? limit : file.size);
    SoundPart part = follow_frames(file, find.at, INT64_MAX);
    part.skipped = find.last_heard - from;
    return part;
}
