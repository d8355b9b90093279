/* --prune: the table files that an export did not produce. */
#ifndef DV_OUTPUT_PRUNE_H
#define DV_OUTPUT_PRUNE_H

#include "output/targets.h"

/* Adds to `stale` each table's or string table's file in a domain's folder that is not in `kept`.
 */
void find_stale_files(const char *domain_folder, const file_set *kept, text_list *stale);

#endif
