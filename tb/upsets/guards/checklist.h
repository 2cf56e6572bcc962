/* What a sign-off tries: its sets, stalls and upsets. docs/guards.md gives the reasons. */
#ifndef POLARFI_TB_UPSETS_GUARDS_CHECKLIST_H
#define POLARFI_TB_UPSETS_GUARDS_CHECKLIST_H

#include "tb/upsets/guards/planner.h"

/* There are no checks if the stages come to a disagreement. */
void checklist_make(checklist *self, stage_maker *stages);
void checklist_free(checklist *self);

#endif
