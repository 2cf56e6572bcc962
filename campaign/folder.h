/* The files in a regression's folder, and when they go. docs/regressions.md lists them. */
#ifndef POLARFI_CAMPAIGN_FOLDER_H
#define POLARFI_CAMPAIGN_FOLDER_H

#include "campaign/listener.h"
#include "campaign/result.h"

/* A run's name as its files spell it. */
path run_file_name(const char *name);

/* Removes the reports of whatever ran there before, so that no old pass can stand for a regression
 * that does not start, or does not end. */
void folder_clear_reports(const char *folder);
void folder_clear_summaries(const char *folder);

/* Notes which plan the runs are of, and removes all that is left of those that it no longer has.
 * The counts of another plan's runs stay. */
void folder_adopt_runs(const char *folder, const char *plan_file, const string_list *file_names,
                       const run_listener *listener);

/* Removes the runs' waveforms that none of the results refers to. */
void folder_drop_waveforms(const char *folder, const string_list *file_names,
                           const result_list *results);

/* Why a shard that ran alone ended early, for the process that collects it. NULL clears it. */
void folder_set_shard_error(const char *folder, uint32_t shard, uint32_t shards,
                            const char *message);
phrase folder_shard_error(const char *folder, uint32_t shard, uint32_t shards);

#endif
