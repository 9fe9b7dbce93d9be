// What `serve` needs of the operating system.
#pragma once

#include <string>
#include <string_view>

namespace serve::os {

// Adds to a file, and waits for the disk. Only the user may read a new one. After a failure it is as it was.
bool append_durably(const std::string& path, std::string_view bytes);
// Lets the program's other threads go first.
void give_way();
// Has large blocks of memory go back to the system once they are freed.
void return_freed_memory();

}  // namespace serve::os
