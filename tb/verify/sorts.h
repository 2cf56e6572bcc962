/* Compares a fork or the choice of a list with the model's. */
#ifndef POLARFI_TB_VERIFY_SORTS_H
#define POLARFI_TB_VERIFY_SORTS_H

#include "model/stored.h"
#include "tb/verify/step_log.h"

bool fork_agrees(const pfi_fork *expected, const logged_sort *seen);
bool choice_agrees(const pfi_choice *expected, const logged_sort *seen);

/* A line for what was expected and one for what was seen, each after a line break. `seen` is NULL
 * if the RTL made no more sorts. */
phrase describe_forks(const pfi_fork *expected, const logged_sort *seen, unsigned places);
phrase describe_choices(const pfi_choice *expected, const logged_sort *seen);

#endif
