#include "tb/verify/sorts.h"

static logged_sort sort_of_fork(const pfi_fork *fork) {
    logged_sort sort = {.alive = (unsigned)pfi_ones(fork->alive)};
    for (unsigned place = 0; place < fork->alive; place++) {
        sort.parents[place] = (uint8_t)(1U << fork->paths[place].parent);
        sort.bits |= (unsigned)fork->paths[place].bit << place;
        sort.metrics[place] = fork->paths[place].metric;
    }
    return sort;
}

/* An RTL may take the best metric from all in the fork's own cycle. */
bool fork_agrees(const pfi_fork *expected, const logged_sort *seen) {
    const logged_sort model = sort_of_fork(expected);
    const uint32_t taken = seen->metrics[0] == 0 ? model.metrics[0] : 0;
    bool agrees =
        !seen->is_choice && seen->alive == model.alive && (seen->bits & model.alive) == model.bits;
    for (unsigned place = 0; place < expected->alive; place++)
        agrees = agrees && seen->parents[place] == model.parents[place] &&
                 seen->metrics[place] == model.metrics[place] - taken;
    return agrees;
}

/* The places that take part in the choice although they hold no path. */
static unsigned intruders(const pfi_choice *expected, const logged_sort *seen) {
    return seen->alive & ~(unsigned)pfi_ones(expected->alive);
}

bool choice_agrees(const pfi_choice *expected, const logged_sort *seen) {
    bool agrees = seen->is_choice && seen->parents[0] == 1U << expected->chosen &&
                  intruders(expected, seen) == 0 &&
                  (seen->crc_holds & pfi_ones(expected->alive)) == expected->crc_holds;
    for (unsigned place = 0; place < expected->alive; place++)
        agrees = agrees && seen->metrics[place] == expected->metrics[place];
    return agrees;
}

static phrase name_places(unsigned set, const char *between) {
    phrase names = {""};
    for (unsigned rest = set; rest != 0; rest &= rest - 1)
        phrase_add(&names, "%s%d", rest == set ? "" : between, __builtin_ctz(rest));
    return set == 0 ? (phrase){"none"} : names;
}

static phrase describe_fork(const logged_sort *sort, unsigned places) {
    phrase parents = {""}, bits = {""}, metrics = {""};
    for (unsigned place = 0; place < places; place++) {
        const bool is_alive = (sort->alive >> place & 1) != 0;
        phrase_add(&parents, " %s", is_alive ? name_places(sort->parents[place], "+").text : "-");
        phrase_add(&bits, " %c", is_alive ? "01"[sort->bits >> place & 1] : '-');
        phrase_add(&metrics, " %s", is_alive ? phrase_of("%u", sort->metrics[place]).text : "-");
    }
    return phrase_of("parents%s, bits%s, metrics%s", parents.text, bits.text, metrics.text);
}

phrase describe_forks(const pfi_fork *expected, const logged_sort *seen, unsigned places) {
    const logged_sort model = sort_of_fork(expected);
    return phrase_of("\n  expected %s\n  seen     %s", describe_fork(&model, places).text,
                     seen == NULL || seen->is_choice ? "no fork"
                                                     : describe_fork(seen, places).text);
}

static phrase describe_choice(unsigned chosen, unsigned crc_holds, const uint32_t *metrics,
                              unsigned alive) {
    phrase text = phrase_of("place %s, metrics", name_places(chosen, "+").text);
    for (unsigned place = 0; place < alive; place++) phrase_add(&text, " %u", metrics[place]);
    phrase_add(&text, ", places whose CRC holds: %s",
               name_places(crc_holds & (unsigned)pfi_ones(alive), " ").text);
    return text;
}

phrase describe_choices(const pfi_choice *expected, const logged_sort *seen) {
    const unsigned alive = expected->alive;
    phrase text = phrase_of(
        "\n  expected %s\n  seen     %s",
        describe_choice(1U << expected->chosen, expected->crc_holds, expected->metrics, alive).text,
        seen == NULL || !seen->is_choice
            ? "no choice"
            : describe_choice(seen->parents[0], seen->crc_holds, seen->metrics, alive).text);
    if (seen != NULL && seen->is_choice && intruders(expected, seen) != 0)
        phrase_add(&text, ", places that take part without a path: %s",
                   name_places(intruders(expected, seen), " ").text);
    return text;
}
