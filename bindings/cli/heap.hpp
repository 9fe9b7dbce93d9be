// How the program takes its memory. The library leaves that to whichever process it is in.
#pragma once

namespace cli {

// Page faults are up to half of a short run, so freed blocks serve again instead of going back to the system.
// Huge pages are not asked for: in a virtual machine, their first use can cost more than they save.
void keep_freed_memory();

}  // namespace cli
