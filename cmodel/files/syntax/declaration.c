#include "files/syntax/declaration.h"

#include <math.h>
#include <string.h>

enum { MAX_DIMENSIONS = 8, DEEPEST_TYPE = 3, LONGEST_TYPE = 48 };

typedef struct {
    double size; /* NaN if it is given by a name */
    bool is_range, falls;
    bool is_packed; /* Verilog's, before the name, or VHDL's */
} dimension;

/* Outermost first. */
typedef struct {
    dimension of[MAX_DIMENSIONS];
    size_t count;
    uint32_t type_width;
    bool is_bitset;
} shape;

static void add_dimension(shape *self, dimension next) {
    if (self->count < MAX_DIMENSIONS) self->of[self->count++] = next;
}

static double bound_value(const pfi_token *first, const pfi_token *end) {
    return end == first + 1 ? pfi_token_value(first) : (double)NAN;
}

/* [64], [63:0], (63 downto 0), (0 to 63) or Rust's [u8; 64]. */
static void read_dimension(shape *self, const pfi_token *open, const pfi_token *close,
                           bool packed) {
    const pfi_token *first = open + 1, *middle = first;
    for (;
         middle < close && middle->kind != PFI_TOKEN_COLON && !pfi_token_among(middle, "to downto");
         middle++) {
        if (middle->after_semicolon) first = middle;
        if (pfi_token_is(middle, "range")) first = middle + 1;
    }
    if (middle == close) {
        if (*open->text == '[') add_dimension(self, (dimension){.size = bound_value(first, close)});
        return;
    }
    const double left = bound_value(first, middle), right = bound_value(middle + 1, close);
    const bool falls = middle->kind == PFI_TOKEN_COLON ? left > right || (isnan(left) && right <= 1)
                                                       : pfi_token_is(middle, "downto");
    add_dimension(self,
                  (dimension){fabs(left - right) + 1, true, falls, packed || *open->text == '('});
}

static void read_type_name(shape *self, const pfi_token *word) {
    static const struct {
        uint32_t width;
        const char *names;
    } types[] = {{8, "uint8_t uint8 u8 byte np.uint8"},
                 {16, "uint16_t uint16 u16 np.uint16"},
                 {32, "uint32_t uint32 u32 np.uint32"},
                 {64, "uint64_t uint64 u64 np.uint64"}};
    const char *bracket = memchr(word->text, '<', word->length),
               *name = bracket != NULL ? bracket + 1 : word->text;
    size_t length = (size_t)(word->text + word->length - name);
    const bool closes = length > 0 && name[length - 1] == '>';
    length -= closes;
    for (size_t k = 0; k < PFI_COUNT(types); k++) {
        if (pfi_is_among(name, length, types[k].names)) self->type_width = types[k].width;
    }
    self->is_bitset = self->is_bitset || strncmp(word->text, "bitset<", 7) == 0;
    /* The size in std::array<int, 24> or std::bitset<64>. */
    if (closes && length > 0 && !isnan(pfi_number_value(name, length)))
        add_dimension(self, (dimension){.size = pfi_number_value(name, length)});
}

/* The tokens that define a type of VHDL or SystemVerilog: from `*first` to the result. */
static const pfi_token *find_type(const pfi_tokens *tokens, const pfi_token *use,
                                  const pfi_token **first, const pfi_token **name) {
    for (const pfi_token *token = tokens->first; token < use; token++) {
        if (!pfi_token_among(token, "type subtype typedef")) continue;
        const pfi_token *end = token + 1;
        *name = NULL;
        for (; end < use && !end->after_semicolon && end - token < LONGEST_TYPE; end++) {
            if (end->length == use->length && strncasecmp(end->text, use->text, use->length) == 0)
                *name = end;
        }
        const bool is_typedef = pfi_token_is(token, "typedef");
        if (*name == NULL ||
            (is_typedef ? *name + 1 != end && (*name)[1].kind != PFI_TOKEN_OPEN
                        : *name != token + 1) ||
            pfi_token_among(*name, "logic bit reg"))
            continue;
        *first = token + 1;
        return end;
    }
    return NULL;
}

/* What follows the name is outside of what precedes it. */
static void read_shape(shape *self, const pfi_tokens *tokens, const pfi_token *first,
                       const pfi_token *name, const pfi_token *end) {
    for (size_t depth = 0; end != NULL && depth < DEEPEST_TYPE; depth++) {
        const pfi_token *inner_first = NULL, *inner_name = NULL, *inner_end = NULL;
        for (int packed = 0; packed < 2; packed++) {
            for (const pfi_token *token = packed ? first : name + 1; token < (packed ? name : end);
                 token++) {
                if (token->kind == PFI_TOKEN_OPEN && pfi_partner(token) < end) {
                    read_dimension(self, token, pfi_partner(token), packed);
                    read_type_name(self, token + 1);
                    token = pfi_partner(token);
                } else if (pfi_is_word(token)) {
                    read_type_name(self, token);
                    if (inner_end == NULL)
                        inner_end = find_type(tokens, token, &inner_first, &inner_name);
                }
            }
        }
        first = inner_first;
        name = inner_name;
        end = inner_end;
    }
}

/* Verilog's {a, b}, unlike its '{a, b}, joins words into one vector. */
static bool is_concatenation(const pfi_array *array) {
    pfi_literal literal;
    const pfi_token *open = array->first;
    return *open->text == '{' && open->text[-1] != '\'' &&
           pfi_literal_read(open[1].text, open[1].length, 0, &literal) && literal.sized;
}

void pfi_read_declaration(pfi_sheet *sheet, const pfi_tokens *tokens, const pfi_array *array) {
    if (array->label.name == NULL) return;
    shape found = {0};
    read_shape(&found, tokens, array->label.first, array->label.name, array->label.end);
    for (const pfi_token *call = array->label.end; call < array->first; call++)
        read_type_name(&found, call);
    const bool has_words = array->syntax == PFI_IN_BRACKETS && !found.is_bitset;
    if (has_words) sheet->width = found.type_width;
    if (found.count == 0) return;
    const dimension inner = found.of[found.count - 1];
    const pfi_token *entry = array->first + (array->syntax == PFI_IN_BRACKETS);
    sheet->is_vector =
        found.is_bitset ||
        (inner.is_range && (!has_words || (found.count == 1 && is_concatenation(array))));
    if (sheet->is_vector || (found.count > 1 && inner.is_packed && entry->kind != PFI_TOKEN_OPEN))
        sheet->bit_order = inner.falls || found.is_bitset ? PFI_BIT_0_FIRST : PFI_TOP_BIT_FIRST;
    if (!sheet->is_vector && sheet->bit_order != PFI_BITS_UNSTATED) {
        sheet->width = pfi_as_size(inner.size);
        if (entry->quoted) sheet->radix = 2;
        found.count--;
    }
    if (sheet->is_vector && entry->length > 1 && strspn(entry->text, "01_") >= entry->length)
        sheet->radix = 2;
    sheet->runs_down = found.of[0].falls || found.is_bitset;
    double size = 1;
    for (size_t k = 0; k < found.count; k++) size *= found.of[k].size;
    /* The size of a C string says nothing. */
    if (has_words || sheet->is_vector)
        pfi_state(&sheet->facts, PFI_KEY_SIZE, size, array->label.name->line);
}
