/* Ink that touches makes marks, marks side by side make words, and words make stacks. Faint and
 * dotted print falls apart, so all is done again with ink that only comes near counted as touching.
 */
#include "asm/listing/page/stacks.h"

#include <math.h>

/* In dots. */
enum { SHORTEST_GLYPH = 7, TALLEST_GLYPH = 120, WIDEST_REACH = 4 };

/* More than print has. They bound the time that noise or a photograph can take. */
enum { MOST_INK_RUNS = 3 << 20, MOST_WORDS = 20000 };

/* In heights of a glyph. */
static const float WORD_GAP = 0.72F, LONGEST_STRIDE = 14, LONGEST_DROP = 30;

/* `right` and `bottom` are just past it. */
typedef struct {
    int left, top, right, bottom;
    int link; /* of a run, to one of the same mark; of a word, to the next on its line, or 0 */
} InkBox;

typedef LIST_OF(InkBox) InkBoxes;

static int height_of(const InkBox *box)
{
    return box->bottom - box->top;
}

static float middle_of(const InkBox *box)
{
    return (float)(box->top + box->bottom - 1) / 2;
}

static void enclose(InkBox *box, const InkBox *more)
{
    box->left = more->left < box->left ? more->left : box->left;
    box->top = more->top < box->top ? more->top : box->top;
    box->right = more->right > box->right ? more->right : box->right;
    box->bottom = more->bottom > box->bottom ? more->bottom : box->bottom;
}

/* `firsts` gets the index of each row's first run, and one more. */
static InkBoxes find_runs(const Ink *ink, int *firsts)
{
    InkBoxes runs = {0};
    for (int y = 0; y < ink->height; firsts[++y] = (int)runs.count) {
        const uint8_t *dots = &ink->dots[y * ink->width];
        for (int x = 0; x < ink->width && runs.count < MOST_INK_RUNS; x++) {
            int left = x;
            while (x < ink->width && dots[x] >= INK_LEAST)
                x++;
            if (x > left)
                LIST_ADD(runs, (InkBox){left, y, x, y + 1, (int)runs.count});
        }
    }
    return runs;
}

static int root_of(InkBox *runs, int run)
{
    while (runs[run].link != run)
        run = runs[run].link = runs[runs[run].link].link;
    return run;
}

/* Joins the runs of row `y` to those of row `above`, which may be the same, across such a gap. */
static void join_rows(InkBox *runs, const int *firsts, int y, int above, int gap)
{
    for (int run = firsts[y], first = firsts[above]; run < firsts[y + 1]; run++) {
        while (first < firsts[above + 1] && runs[first].right + gap < runs[run].left)
            first++;
        for (int i = first; i < firsts[above + 1] && runs[i].left <= runs[run].right + gap; i++) {
            int one = root_of(runs, run), other = root_of(runs, i);
            runs[one > other ? one : other].link = one > other ? other : one;
        }
    }
}

static int by_left(const void *first, const void *second)
{
    const InkBox *one = first, *other = second;
    return one->left != other->left ? one->left - other->left : one->link - other->link;
}

static InkBoxes gather_marks(InkBoxes *runs)
{
    InkBoxes marks = {0};
    int *mark_of = alloc_zeroed(runs->count + 1, sizeof *mark_of);
    for (int i = 0; i < (int)runs->count; i++) {
        int root = root_of(runs->items, i);
        if (root == i) {
            mark_of[i] = (int)marks.count;
            LIST_ADD(marks, runs->items[i]);
        } else if (marks.items) {
            enclose(&marks.items[mark_of[root]], &runs->items[i]);
        }
    }
    free(mark_of);
    size_t kept = 0;
    for (const InkBox *mark = marks.items; mark < LIST_END(marks); mark++)
        if (2 * height_of(mark) >= SHORTEST_GLYPH && height_of(mark) <= TALLEST_GLYPH)
            marks.items[kept++] = *mark;
    marks.count = kept;
    LIST_SORT(marks, by_left);
    return marks;
}

/* The first word is a dummy, so that a link of 0 is none. Dashes and dots belong to no word. */
static InkBoxes gather_words(const InkBoxes *marks, int page_height)
{
    InkBoxes words = {0};
    LIST_ADD(words, (InkBox){0});
    int *latest = alloc_zeroed(page_height + 1, sizeof *latest); /* word, by row of dots */
    for (const InkBox *mark = marks->items; mark < LIST_END(*marks) && words.count < MOST_WORDS;
         mark++) {
        int index = latest[(mark->top + mark->bottom) / 2], height = height_of(mark);
        InkBox *word = &words.items[index];
        float tallest = fmaxf((float)height, (float)height_of(word));
        float gap = (float)(mark->left - word->right);
        bool is_level = index > 0 && fabsf(middle_of(mark) - middle_of(word)) < 0.5F * tallest;
        if (is_level && 2 * height < height_of(word) && gap < 4 * tallest)
            continue;
        if (is_level && height <= 2 * height_of(word) && gap < WORD_GAP * tallest) {
            enclose(word, mark);
        } else {
            word->link = is_level && !word->link ? (int)words.count : word->link;
            index = (int)words.count;
            LIST_ADD(words, (InkBox){mark->left, mark->top, mark->right, mark->bottom, 0});
        }
        for (int y = words.items[index].top; y < words.items[index].bottom; y++)
            latest[y] = index;
    }
    free(latest);
    return words;
}

bool stacks_are_alike(const WordStack *one, const WordStack *other)
{
    return fabsf(one->height - other->height) < 0.25F * one->height &&
           fabsf(one->width - other->width) < 0.6F * one->height &&
           fabsf(one->stride - other->stride) < 0.6F * one->height;
}

/* The words further along a line show its slope. */
static WordStack stack_of_word(const InkBoxes *words, const InkBox *word)
{
    WordStack own = {.height = (float)height_of(word), .width = (float)(word->right - word->left)};
    own.stride = (float)(words->items[word->link].left - word->left);
    for (const InkBox *last = word, *next; last->link; last = next) {
        next = &words->items[last->link];
        float along = (float)(next->left + next->right - word->left - word->right) / 2;
        if ((float)(next->left - last->right) > LONGEST_STRIDE * own.height / 2 ||
            along > 3 * LONGEST_STRIDE * own.height)
            break;
        if (fabsf((float)height_of(next) - own.height) < 0.15F * own.height + 1) {
            own.rise += middle_of(next) - middle_of(word);
            own.run += along;
        }
    }
    return own;
}

static void add_word(WordStacks *stacks, size_t first, const InkBoxes *words, const InkBox *word)
{
    WordStack own = stack_of_word(words, word), *best = NULL;
    WordStart start = {(float)word->left, middle_of(word)};
    if (own.height < SHORTEST_GLYPH || own.width < own.height || own.width > 12 * own.height ||
        own.stride > LONGEST_STRIDE * own.height)
        return;
    for (size_t i = first; i < stacks->count; i++) {
        WordStack *each = &stacks->items[i];
        WordStart last = LIST_END(each->starts)[-1];
        float drop = start.y - last.y, lean = each->run > 0 ? -each->rise / each->run : 0;
        if (drop > 0.9F * own.height && drop < LONGEST_DROP * own.height &&
            fabsf(start.x - last.x - lean * drop) < 0.4F * own.height + 0.01F * drop &&
            stacks_are_alike(each, &own) && (!best || each->starts.count > best->starts.count))
            best = each;
    }
    if (!best) {
        LIST_ADD(own.starts, start);
        LIST_ADD(*stacks, own);
        return;
    }
    LIST_ADD(best->starts, start);
    float share = 1 / (float)best->starts.count;
    best->height += share * (own.height - best->height);
    best->width += share * (own.width - best->width);
    best->stride += share * (own.stride - best->stride);
    best->rise += own.rise;
    best->run += own.run;
}

/* A page is mostly turned and not sheared, so a short stack takes one slope for the other. */
static void measure_slopes(WordStack *stack)
{
    enum { FEWEST_FOR_SHEAR = 8 };
    const WordStart *starts = stack->starts.items;
    size_t count = stack->starts.count, half = count / 2;
    float *slopes = alloc_zeroed(count, sizeof *slopes);
    for (size_t i = 0; count >= FEWEST_FOR_SHEAR && i + half < count; i++)
        slopes[i] = (starts[i + half].x - starts[i].x) / (starts[i + half].y - starts[i].y);
    stack->shear = median_of(slopes, count - half);
    stack->skew = stack->run > 0 ? stack->rise / stack->run : -stack->shear;
    stack->shear = count >= FEWEST_FOR_SHEAR ? stack->shear : -stack->skew;
    free(slopes);
}

static int by_top(const void *first, const void *second)
{
    const InkBox *one = first, *other = second;
    return one->top != other->top ? one->top - other->top : by_left(one, other);
}

static void add_stacks(WordStacks *stacks, const InkBoxes *words)
{
    size_t first = stacks->count;
    InkBox *sorted = alloc_copy(words->items, words->count * sizeof *sorted);
    qsort(sorted, words->count, sizeof *sorted, by_top);
    for (const InkBox *word = sorted; word < sorted + words->count; word++)
        if (word->link)
            add_word(stacks, first, words, word);
    for (size_t i = first; i < stacks->count; i++)
        measure_slopes(&stacks->items[i]);
    free(sorted);
}

/* An address is wider than a byte, so that of stacks as tall the addresses come first. */
static int by_promise(const void *first, const void *second)
{
    const WordStack *pair[] = {first, second};
    float keys[2][4];
    for (int i = 0; i < 2; i++) {
        float shape = pair[i]->width / pair[i]->height;
        keys[i][0] = -(float)pair[i]->starts.count * (shape > 2.3F ? 3.0F : 1.0F);
        keys[i][1] = pair[i]->starts.items->x;
        keys[i][2] = pair[i]->starts.items->y;
        keys[i][3] = shape + pair[i]->stride;
    }
    for (size_t i = 0; i < COUNT_OF(*keys); i++)
        if (keys[0][i] != keys[1][i])
            return keys[0][i] < keys[1][i] ? -1 : 1;
    return 0;
}

WordStacks stacks_find(const Ink *ink)
{
    WordStacks stacks = {0};
    int *firsts = alloc_zeroed(ink->height + 1, sizeof *firsts);
    InkBoxes runs = find_runs(ink, firsts);
    for (int reach = 0; reach <= WIDEST_REACH && runs.items; reach += 2) {
        for (int y = 0; y < ink->height; y++)
            for (int above = y; above >= 0 && above >= y - 1 - reach; above--)
                join_rows(runs.items, firsts, y, above, reach);
        InkBoxes marks = gather_marks(&runs), words = gather_words(&marks, ink->height);
        add_stacks(&stacks, &words);
        free(marks.items);
        free(words.items);
    }
    free(runs.items);
    free(firsts);
    LIST_SORT(stacks, by_promise);
    return stacks;
}

void stacks_free(WordStacks *stacks)
{
    for (size_t i = 0; i < stacks->count; i++)
        free(stacks->items[i].starts.items);
    free(stacks->items);
}
