/* A condition is comparisons joined by && and ||: "X == 05 && COUNT > 3". A place on the left is
 * the byte there. On the right it is a number, unless it stands in square brackets. */
#include "lib/simulator/debugger/debugger.h"

#include "lib/base/report.h"
#include "lib/simulator/machine/bus.h"

#include <string.h>

enum { REGISTER_PC = 5 };

static const char *const register_names[] = {"A", "X", "Y", "S", "P", [REGISTER_PC] = "PC"};

static uint8_t *register_at(Processor *cpu, unsigned index)
{
    uint8_t *registers[] = {&cpu->a, &cpu->x, &cpu->y, &cpu->s, &cpu->p};
    return registers[index];
}

bool quantity_named(Word name, Quantity *quantity)
{
    static const char flags[] = "CZID..VN";
    for (size_t i = 0; i < COUNT_OF(register_names); i++)
        if (word_is(name, register_names[i])) {
            *quantity = (Quantity){QUANTITY_REGISTER, i};
            return true;
        }
    const char *flag =
        name.length == 1 && is_letter(*name.text) ? strchr(flags, upper_case(*name.text)) : NULL;
    *quantity = (Quantity){QUANTITY_FLAG, flag ? 1 << (flag - flags) : 0};
    return flag;
}

uint16_t quantity_limit(Quantity quantity)
{
    bool is_wide = quantity.kind == QUANTITY_REGISTER && quantity.value == REGISTER_PC;
    return quantity.kind == QUANTITY_FLAG ? 1 : is_wide ? UINT16_MAX : UINT8_MAX;
}

void quantity_set(Quantity quantity, Processor *cpu, uint16_t value)
{
    if (quantity.kind == QUANTITY_FLAG)
        cpu->p = value ? cpu->p | quantity.value : cpu->p & ~quantity.value;
    else if (quantity.value == REGISTER_PC)
        cpu->pc = value;
    else
        *register_at(cpu, quantity.value) = value;
    cpu->p &= ~FLAGS_ONLY_PUSHED;
}

static int value_of(Quantity quantity, const Computer *computer)
{
    Processor *cpu = (Processor *)&computer->cpu;
    switch (quantity.kind) {
    case QUANTITY_NUMBER: return quantity.value;
    case QUANTITY_MEMORY: return bus_inspect(computer, quantity.value);
    case QUANTITY_FLAG: return (cpu->p & quantity.value) != 0;
    default: return quantity.value == REGISTER_PC ? cpu->pc : *register_at(cpu, quantity.value);
    }
}

bool criterion_holds(const Criterion *criterion, const Computer *computer)
{
    bool holds = true;
    for (int i = 0; i < criterion->count; i++) {
        const Comparison *each = &criterion->comparisons[i];
        if (each->follows_or && holds)
            return true;
        int difference = value_of(each->left, computer) - value_of(each->right, computer);
        holds = (holds || each->follows_or) && each->outcomes & (difference < 0 ? IS_LESS
                                                                 : difference   ? IS_GREATER
                                                                                : IS_EQUAL);
    }
    return holds;
}

/* On the right, C and D are hex digits and not flags. */
static bool parse_quantity(const char **text, const Labels *labels, bool is_left,
                           Quantity *quantity)
{
    Word word = {skip_blanks(*text), 0};
    word.length = (int)strcspn(word.text, " \t=!<>&|");
    *text = skip_blanks(word_end(word));
    if (quantity_named(word, quantity) && (is_left || quantity->kind == QUANTITY_REGISTER))
        return true;
    int brackets = word.length > 2 && *word.text == '[' && word_end(word)[-1] == ']';
    char *place = alloc_substring(word.text + brackets, word.length - 2 * brackets);
    quantity->kind = is_left || brackets ? QUANTITY_MEMORY : QUANTITY_NUMBER;
    bool sound = labels_find(labels, "a condition", place, &quantity->value);
    free(place);
    return sound;
}

static bool parse_comparison(const char **text, const Labels *labels, Comparison *comparison)
{
    static const struct {
        const char *sign;
        unsigned outcomes;
    } signs[] = {{"==", IS_EQUAL},
                 {"!=", IS_LESS | IS_GREATER},
                 {"<=", IS_LESS | IS_EQUAL},
                 {">=", IS_GREATER | IS_EQUAL},
                 {"<>", IS_LESS | IS_GREATER},
                 {"=", IS_EQUAL},
                 {"<", IS_LESS},
                 {">", IS_GREATER}};
    if (!parse_quantity(text, labels, true, &comparison->left))
        return false;
    size_t i = 0;
    while (i < COUNT_OF(signs) && strncmp(*text, signs[i].sign, strlen(signs[i].sign)) != 0)
        i++;
    if (i == COUNT_OF(signs))
        return report_error("a condition compares by ==, !=, <, <=, > or >=, as in X == 05");
    comparison->outcomes = signs[i].outcomes;
    *text += strlen(signs[i].sign);
    uint16_t limit = quantity_limit(comparison->left);
    return parse_quantity(text, labels, false, &comparison->right) &&
           (comparison->right.kind != QUANTITY_NUMBER || comparison->right.value <= limit ||
            report_error("%X is more than the %X that the left of the condition can hold",
                         comparison->right.value, limit));
}

bool criterion_parse(Criterion *criterion, const Labels *labels, const char *text)
{
    *criterion = (Criterion){0};
    for (bool follows_or = false;; text += 2) {
        if (criterion->count == MOST_COMPARISONS)
            return report_error("a condition has at most %d comparisons", MOST_COMPARISONS);
        Comparison *comparison = &criterion->comparisons[criterion->count++];
        comparison->follows_or = follows_or;
        if (!parse_comparison(&text, labels, comparison))
            return false;
        follows_or = strncmp(text, "||", 2) == 0;
        if (!follows_or && strncmp(text, "&&", 2) != 0)
            return !*text ||
                   report_error("'%.40s' follows a whole condition; && and || join two", text);
    }
}
