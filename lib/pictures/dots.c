/* Each dot takes the mean brightness of the pixels under it, then a threshold decides it, with
 * Floyd and Steinberg's diffusion of the error if asked. What is transparent is dark. */
#include "lib/pictures/dots.h"

/* Where the picture lands on the screen. It may hang over the edges. */
typedef struct {
    int32_t left, top;
    uint32_t width, height;
} Box;

static uint32_t scaled(uint32_t length, uint32_t to, uint32_t from)
{
    uint32_t result = (length * to + from / 2) / from;
    return result ? result : 1;
}

static Box landing_box(const Picture *picture, Fit fit, uint32_t width, uint32_t height)
{
    Box box = {.width = picture->width, .height = picture->height};
    if (fit == FIT_SCALE && picture->width * height >= picture->height * width)
        box = (Box){.width = width, .height = scaled(picture->height, width, picture->width)};
    else if (fit == FIT_SCALE)
        box = (Box){.width = scaled(picture->width, height, picture->height), .height = height};
    box.left = ((int32_t)width - (int32_t)box.width) / 2;
    box.top = ((int32_t)height - (int32_t)box.height) / 2;
    return box;
}

/* How much of a pixel lies under a dot, where a line of `pixels` is shown as one of `dots`. In
 * these units a pixel is `dots` long and a dot `pixels`, so that the sums are exact. */
static uint32_t share(uint32_t pixel, uint32_t pixels, uint32_t dot, uint32_t dots)
{
    uint32_t start = pixel * dots > dot * pixels ? pixel * dots : dot * pixels;
    uint32_t end =
        (pixel + 1) * dots < (dot + 1) * pixels ? (pixel + 1) * dots : (dot + 1) * pixels;
    return end - start;
}

static double brightness_under(const Picture *picture, Box box, uint32_t x, uint32_t y, bool invert)
{
    uint32_t width = picture->width, height = picture->height;
    uint64_t sum = 0;
    for (uint32_t row = y * height / box.height; row * box.height < (y + 1) * height; row++) {
        uint64_t row_share = share(row, height, y, box.height);
        for (uint32_t column = x * width / box.width; column * box.width < (x + 1) * width;
             column++) {
            Pixel pixel = picture->pixels[(size_t)row * width + column];
            uint32_t light = (invert ? 255U - pixel.grey : pixel.grey) * pixel.opacity;
            sum += row_share * share(column, width, x, box.width) * light;
        }
    }
    return (double)sum / (255.0 * 255.0 * width * height);
}

uint8_t *dots_from_picture(const Picture *picture, DotStyle style, uint32_t width, uint32_t height)
{
    Box box = landing_box(picture, style.fit, width, height);
    uint8_t *dots = alloc_zeroed(height, width / 8);
    /* Errors carried to this row and the next, each with a spare place at either end. */
    size_t row_size = width + 2;
    double *errors = alloc_zeroed(2 * row_size, sizeof *errors);
    for (uint32_t y = 0; y < height; y++) {
        double *here = errors + y % 2 * row_size, *below = errors + (y + 1) % 2 * row_size;
        for (size_t x = 0; x < row_size; x++)
            below[x] = 0;
        for (uint32_t x = 0; x < width; x++) {
            uint32_t across = x - (uint32_t)box.left, down = y - (uint32_t)box.top;
            if (across >= box.width || down >= box.height)
                continue;
            double level = brightness_under(picture, box, across, down, style.invert) + here[x + 1];
            bool lit = level >= style.threshold;
            dots[(y * width + x) / 8] |= (uint8_t)(lit << (7 - x % 8));
            double error = style.dither ? (level - lit) / 16 : 0;
            here[x + 2] += 7 * error;
            below[x] += 3 * error;
            below[x + 1] += 5 * error;
            below[x + 2] += error;
        }
    }
    free(errors);
    return dots;
}
