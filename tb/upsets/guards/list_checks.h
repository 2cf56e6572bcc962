/* The part of a checklist that only a list decoder has. */
#ifndef POLARFI_TB_UPSETS_GUARDS_LIST_CHECKS_H
#define POLARFI_TB_UPSETS_GUARDS_LIST_CHECKS_H

#include "tb/upsets/guards/planner.h"

/* False if a stage could not be made. */
bool find_roles_in_list(planner *self);

/* What the configuration word can choose. It leaves the planner with another configuration. */
void check_list_configurations(planner *self);

#endif
