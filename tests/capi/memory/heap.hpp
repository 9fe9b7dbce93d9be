// An operator new that counts its blocks, and fails when told to. The library and its plugins use it too.
#pragma once

#include <cstdint>

namespace heap {

// After `granted` more allocations the next one fails, and if `lasting`, so do all that follow.
void plan_failure(int64_t granted, bool lasting);
// Only allocations between these two count toward the failure.
void watch();
void unwatch();
// How many allocations were asked for from the failure on. If there were any, no more fail.
int64_t take_failures();

int64_t live_blocks();

}  // namespace heap
