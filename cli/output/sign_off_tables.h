/* The results of `upsets --sign-off` as tables. */
#ifndef POLARFI_CLI_OUTPUT_SIGN_OFF_TABLES_H
#define POLARFI_CLI_OUTPUT_SIGN_OFF_TABLES_H

#include "cli/output/table.h"

table_printer sign_off_print_tables;

#endif
