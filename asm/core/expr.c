/* All arithmetic goes through the linker's own, so that a value does not depend on when it is
 * finished. Only its width does: a modern dialect has 32 bits until the linker takes over. */
#include "asm/core/expr.h"

#include "asm/source/limits.h"

#include <limits.h>

static const Term fault = {.kind = TERM_FAULT};

Value value_fault(Span span)
{
    return value_of_term(&fault, span);
}

Value value_spanning(Value value, Span first, Span last)
{
    return value_at(value, span_joined(first, last));
}

bool value_fits_zero_page(Value value)
{
    if (!value.term)
        return value.number <= 0xFF && value.upper == 0;
    return value.term->is_zero_page && (value.number <= 0xFF || value.number > 0xFF00);
}

static int weight_of(Value value)
{
    return !value.term ? 1 : value.term->weight + (value.number ? 2 : 0);
}

static bool always_gives_a_byte(StepKind step, Value left, Value right)
{
    switch (step) {
    case STEP_LOW_BYTE:
    case STEP_HIGH_BYTE: return true;
    case STEP_AND:
        return (!left.term && left.number <= 0xFF) || (!right.term && right.number <= 0xFF);
    case STEP_DIVIDE: return !right.term && right.number > 0xFF;
    case STEP_SHIFT_RIGHT: return !right.term && right.number >= 8;
    default: return false;
    }
}

static bool terms_give_a_byte(StepKind step, Value left, Value right)
{
    return step == STEP_LOW_BYTE || step == STEP_HIGH_BYTE ||
           (value_fits_zero_page(left) && value_fits_zero_page(right));
}

static Value postpone(Context *context, StepKind step, Value left, Value right,
                      const Location *location)
{
    int weight = 1 + weight_of(left) + (step_arity(step) == 2 ? weight_of(right) : 0);
    if (weight > MOST_STEPS) {
        error_at(&context->messages, location_narrowed(*location, span_in(left)),
                 "this expression passes the limit of %d steps on names that are not yet known",
                 MOST_STEPS);
        return value_fault(span_in(left));
    }
    if (++context->operation_count > MOST_OPERATIONS) {
        exceed_limit(context, MOST_OPERATIONS, "operations on names that are not yet known");
        return value_fault(span_in(left));
    }
    bool is_pending = value_is_pending(left) || value_is_pending(right);
    bool is_zero_page = context->dialect->sizes_by_terms
                            ? terms_give_a_byte(step, left, right)
                            : !is_pending && always_gives_a_byte(step, left, right);
    ExprNode *operation = arena_take(&context->arena, sizeof *operation);
    *operation = (ExprNode){{TERM_OPERATION, is_pending, is_zero_page, weight, step}, left, right};
    return value_of_term(&operation->term, span_in(left));
}

/* Gives `result` its number, or says why it has none. */
static const char *calculate(const Arithmetic *arithmetic, StepKind step, Value *result,
                             Value right)
{
    bool is_division = step == STEP_DIVIDE || step == STEP_REMAINDER;
    if (is_division && value_whole(right) == 0)
        return "division by zero";
    if (!arithmetic) {
        step_apply(step, result->number, right.number, &result->number);
        return NULL;
    }
    if ((step == STEP_SHIFT_LEFT || step == STEP_SHIFT_RIGHT) && value_whole(right) < 0)
        return "this shifts by a negative count";
    int64_t left = value_whole(*result), divisor = value_whole(right);
    int64_t whole = step_calculate(step, value_whole(*result), value_whole(right));
    if (is_division && arithmetic->rounds_down && left % divisor != 0 &&
        (left < 0) != (divisor < 0))
        whole += step == STEP_DIVIDE ? -1 : divisor;
    *result = value_with_whole(*result, whole);
    return whole == value_whole(*result) ? NULL : "this does not fit in 32 bits with a sign";
}

/* In 64tass the operators on bits keep a count of them, and arithmetic drops it. */
static uint8_t bits_of(StepKind step, Value left, Value right)
{
    int fewer = left.bits < right.bits ? left.bits : right.bits,
        more = left.bits + right.bits - fewer;
    switch (step) {
    case STEP_NEGATE: return left.bits;
    case STEP_COMPLEMENT: return left.bits || left.number > UINT8_MAX ? left.bits : CHAR_BIT;
    case STEP_LOW_BYTE:
    case STEP_HIGH_BYTE: return CHAR_BIT;
    case STEP_AND: return (uint8_t)fewer;
    case STEP_OR:
    case STEP_XOR: return (uint8_t)(fewer ? more : 0);
    case STEP_SHIFT_LEFT:
        return (uint8_t)(left.bits && left.bits + right.number <= MOST_DIGIT_BITS
                             ? left.bits + right.number
                             : 0);
    case STEP_SHIFT_RIGHT:
        return (uint8_t)(left.bits > right.number ? left.bits - right.number : 0);
    default: return 0;
    }
}

/* The result takes the span of `left`. */
static Value combine(Context *context, StepKind step, Value left, Value right,
                     const Location *location)
{
    if (value_is_fault(left) || value_is_fault(right))
        return value_fault(span_in(left));
    Value result = left;
    if (step == STEP_ADD && !left.term)
        result.term = right.term;
    else if (step == STEP_SUBTRACT && left.term == right.term && !value_is_pending(left))
        result.term = NULL;
    else if (right.term || (left.term && step != STEP_ADD && step != STEP_SUBTRACT))
        return postpone(context, step, left, right, location);
    const Arithmetic *arithmetic = context->dialect->arithmetic;
    if (step == STEP_SHIFT_RIGHT && value_whole(left) < 0 && !arithmetic->keeps_sign)
        warn_at(
            &context->messages, WARNING_UNCERTAIN, location_narrowed(*location, span_in(left)),
            "this shift keeps the sign; in %s it gives a large number that depends on the computer",
            context->dialect->title);
    result.bits = bits_of(step, left, right);
    const char *failure = calculate(arithmetic, step, &result, right);
    if (!failure)
        return result;
    error_at(&context->messages, location_narrowed(*location, span_in(left)), "%s", failure);
    return value_fault(span_in(left));
}

/* One sum or one byte on a line means the same in every dialect. */
static void note_operator(Context *context, StepKind step)
{
    context->clues.may_differ |= context->line.has_operator || step > STEP_SUBTRACT;
    context->line.has_operator = true;
}

Value value_unary(Context *context, StepKind step, Span sign, Value operand)
{
    note_operator(context, step);
    operand = value_spanning(operand, sign, span_in(operand));
    return combine(context, step, operand, value_constant(0, sign), &context->line.location);
}

Value value_binary(Context *context, StepKind step, Value left, Value right)
{
    note_operator(context, step);
    return combine(context, step, value_spanning(left, span_in(left), span_in(right)), right,
                   &context->line.location);
}

static Value truth_of(Context *context, Value value)
{
    return value_binary(context, STEP_NOT_EQUAL, value, value_constant(0, span_in(value)));
}

Value value_logical(Context *context, StepKind step, Value left, Value right)
{
    const Arithmetic *arithmetic = context->dialect->arithmetic;
    if (!arithmetic || !arithmetic->logic_gives_operand)
        return value_binary(context, step, truth_of(context, left), truth_of(context, right));
    if (step == STEP_AND)
        return value_binary(context, STEP_MULTIPLY, truth_of(context, left), right);
    Value is_false = value_unary(context, STEP_NOT, span_in(left), left);
    return value_binary(context, STEP_ADD, left,
                        value_binary(context, STEP_MULTIPLY, is_false, right));
}

static Value resolve_name(Context *context, Symbol *symbol, Span span)
{
    if (symbol->kind == SYMBOL_UNDEFINED) {
        symbol->is_needed |= context->has_read_all;
        return context->has_read_all ? value_fault(span) : value_of_term(&symbol->forward, span);
    }
    if (value_is_pending(symbol->value) &&
        (symbol->is_resolving || context->resolving_depth > DEEPEST_DEFINITION)) {
        error_at(&context->messages, symbol->location,
                 symbol->is_resolving ? "'%.*s' is defined in terms of itself"
                                      : "'%.*s' passes the limit on chains of forward definitions",
                 WORD_TEXT(symbol->word));
        symbol->value = value_fault(span);
    }
    if (value_is_pending(symbol->value)) {
        symbol->is_resolving = true;
        symbol->value = value_resolve(context, symbol->value, &symbol->location);
        symbol->is_resolving = false;
    }
    return value_spanning(symbol->value, span, span);
}

static Value resolve_operation(Context *context, const ExprNode *operation, Span span,
                               const Location *location)
{
    Value left = value_resolve(context, operation->left, location);
    Value right = value_resolve(context, operation->right, location);
    if (left.term == operation->left.term && right.term == operation->right.term)
        return value_of_term(&operation->term, span);
    left = value_at(left, span);
    return combine(context, operation->term.index, left, right, location);
}

Value value_resolve(Context *context, Value value, const Location *location)
{
    if (!value_is_pending(value))
        return value;
    context->resolving_depth++;
    Value result =
        value.term->kind == TERM_FORWARD
            ? resolve_name(context, (Symbol *)value.term, span_in(value))
            : resolve_operation(context, (const ExprNode *)value.term, span_in(value), location);
    context->resolving_depth--;
    if (context->dialect->arithmetic)
        return value_with_whole(result, (int64_t)value_whole(result) + value_whole(value));
    result.number += value.number;
    return result;
}
