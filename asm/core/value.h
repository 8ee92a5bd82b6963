/* The value of an expression: a number, plus a term for whatever is not known yet. One kind of term
 * is a symbol, which exists from its first mention so that a forward reference can point to it.
 *
 * Sums fold as they are parsed, so a constant, a relocatable label and a forward name with an
 * offset need no memory. Terms never change, and may be shared. */
#ifndef ASM_CORE_VALUE_H
#define ASM_CORE_VALUE_H

#include "asm/diagnostics/location.h"
#include "asm/source/limits.h"

typedef enum {
    TERM_FAULT, /* stands for what has been reported, so that nothing more is said of it */
    TERM_FORWARD,
    TERM_SECTION,
    TERM_IMPORT,
    TERM_OPERATION,
} TermKind;

typedef struct {
    uint8_t kind;
    bool is_pending; /* it holds a name that was not defined when it was made */
    bool is_zero_page;
    uint16_t weight; /* its steps in an object file */
    uint16_t index;  /* of a section or an import; or an operation's StepKind */
} Term;

enum { SPAN_BITS = 13, MOST_DIGIT_BITS = 63 };

_Static_assert(LONGEST_LINE < 1 << SPAN_BITS, "a Value must hold any span of a line");

/* It is packed into 16 bytes, which pass in registers: every line makes and copies several. */
typedef struct {
    const Term *term; /* NULL for a constant */
    uint16_t number;
    uint16_t upper; /* the upper half of the number, in a dialect whose values have 32 bits */
    unsigned offset : SPAN_BITS, length : SPAN_BITS;
    unsigned bits : 6; /* as many as its hex or binary digits hold, or 0: 64tass minds that */
} Value;

typedef struct {
    Term term;
    Value left, right;
} ExprNode;

static inline Span span_in(Value value)
{
    return (Span){value.offset, value.length};
}

static inline Value value_at(Value value, Span span)
{
    value.offset = span.offset;
    value.length = span.length;
    return value;
}

static inline Value value_constant(uint16_t number, Span span)
{
    return value_at((Value){.number = number}, span);
}

static inline Value value_of_term(const Term *term, Span span)
{
    return value_at((Value){.term = term}, span);
}

static inline int32_t value_whole(Value value)
{
    return (int16_t)value.upper * INT32_C(0x10000) + value.number;
}

static inline Value value_with_whole(Value value, int64_t whole)
{
    value.number = (uint16_t)whole;
    value.upper = (uint16_t)((uint64_t)whole >> 16);
    return value;
}

static inline bool value_is_fault(Value value)
{
    return value.term && value.term->kind == TERM_FAULT;
}

static inline bool value_is_pending(Value value)
{
    return value.term && value.term->is_pending;
}

typedef enum {
    SYMBOL_UNDEFINED,
    SYMBOL_LABEL,
    SYMBOL_EQUATE,
    SYMBOL_VARIABLE,
    SYMBOL_IMPORT,
    SYMBOL_MACRO, /* or a block */
} SymbolKind;

typedef struct Symbol Symbol;

struct Symbol {
    Term forward; /* first, so that the term leads back to its name */
    Value value;  /* of a macro or a block: its index */
    uint32_t scope, use_count;
    uint8_t kind;
    bool is_local, is_exported, is_resolving;
    bool is_global;       /* exported if it is defined, and otherwise imported */
    bool is_needed;       /* by a byte or another name, though undefined */
    bool is_left_behind;  /* a label that an origin follows at once */
    bool is_used_in_full; /* other than as the target of a branch */
    bool is_an_address;   /* at the head of an instruction's operand, and not immediate */
    Word word;
    Location location;   /* of its definition; until then, of its first use */
    const Symbol *basis; /* the name that an equate is derived from */
};

#endif
