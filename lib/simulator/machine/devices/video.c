/* The 6845 holds what the screen needs, and the keyboard strobes CA1 of the board's 6522. */
#include "lib/simulator/machine/computer.h"

#include <strings.h>

enum { UNDRIVEN_PA7 = 0x80, JUMPER_FLOATING_BITS = 0xFC, OFFER_CYCLES = CYCLES_PER_SECOND / 100 };

static Chip *chip_on_board(const Computer *computer, const Fitting *board, const ChipKind *kind)
{
    for (Chip *chip = computer->chips.items; chip < LIST_END(computer->chips); chip++)
        if (chip->kind == kind &&
            hardware_region_at(computer->hardware, chip->range.start)->fitting == board)
            return chip;
    return NULL;
}

static bool fit(Device *device, Computer *computer, const Fitting *board)
{
    Video *video = &device->video;
    video->crtc = chip_on_board(computer, board, &chip_6845);
    if (!video->crtc)
        return false;
    video->via = chip_on_board(computer, board, &chip_6522);
    for (const Fact *fact = NULL; fitting_next_fact(board, FACT_REGION, &fact);)
        if (fact->region_kind == REGION_PICTURE)
            video->display = fitting_region_range(board, fact);
        else if (fact->region_kind == REGION_GLYPHS)
            video->glyphs = fitting_region_range(board, fact);
    for (const Fact *fact = NULL; fitting_next_fact(board, FACT_PIN, &fact);)
        if (strcasecmp(fact->text, TV_JUMPER) == 0) {
            video->jumper_address = board->base + fact->offset;
            video->jumper_mask = computer->setup.tv != fact->inverted ? fact->pin_mask : 0;
        }
    for (unsigned number = 0; computer->setup.seed && number < CRTC_REGISTERS; number++) {
        chip_6845.write(video->crtc, 0, 0, number);
        chip_6845.write(video->crtc, 0, 1, random_next(&computer->random));
    }
    return true;
}

void video_press(Video *video, uint8_t key)
{
    video->via->ports[PORT_A].outside = key | UNDRIVEN_PA7;
    video->via->via.flags |= VIA_CA1;
}

static void poll_keyboard(Video *video, Computer *computer, bool waiting)
{
    if (video->via->via.flags & VIA_CA1)
        return;
    int key = computer_take_key(computer, waiting ? KEY_AWAITED : KEY_WANTED);
    if (key >= 0) {
        video_press(video, key);
        computer->polls = 0;
        computer->cpu.until = 0;
    }
}

static int read_jumper(Device *device, Computer *computer, Access access)
{
    (void)computer;
    const Video *video = &device->video;
    return access.address == video->jumper_address ? JUMPER_FLOATING_BITS | video->jumper_mask
                                                   : NO_ANSWER;
}

static void notice_poll(Device *device, Computer *computer, Access access)
{
    const Chip *chip = access.chip;
    if (chip != device->video.via || access.address - chip->range.start != VIA_FLAGS_REGISTER)
        return;
    bool timing = chip->via.timers[0].armed || chip->via.timers[1].armed;
    poll_keyboard(&device->video, computer, computer_polls_in_tight_loop(computer) && !timing);
}

static bool key_interrupts(const Video *video)
{
    return video && video->via && video->via->via.enabled & VIA_CA1;
}

bool video_await_key(Computer *computer)
{
    if (key_interrupts(video_of(computer)))
        poll_keyboard(video_of(computer), computer, true);
    return key_interrupts(video_of(computer));
}

static uint64_t offer_due(const Device *device, const Computer *computer)
{
    (void)computer;
    return device->video.offered_at + OFFER_CYCLES;
}

static void offer_key(Device *device, Computer *computer)
{
    device->video.offered_at = computer->cpu.cycles;
    if (key_interrupts(&device->video))
        poll_keyboard(&device->video, computer, false);
}

const DeviceKind device_video = {fit, read_jumper, notice_poll, NULL, offer_due, offer_key};
