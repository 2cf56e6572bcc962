/* Ctrl-C, and the other signals that ask a process to end. */
#ifndef POLARFI_HOST_INTERRUPT_H
#define POLARFI_HOST_INTERRUPT_H

#include <stdbool.h>

/* From now on they only set a flag. Tools that are running are ended when it is set. */
void interrupts_catch(void);
bool is_interrupted(void);

/* False if it was interrupted, before or meanwhile. */
bool pause_for(double seconds);

/* On a steady clock. */
double seconds_now(void);

#endif
