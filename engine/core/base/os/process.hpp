// The running program, and the libraries that it loads.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace cotag::os {

uint64_t process_id();
uint32_t usable_cores();
// A hint that all of this new memory is about to be written. It spares a fault for each page.
void map_at_once(char* bytes, size_t size);
// Empty if it is not set, or if the program has more rights than the user who set it.
std::string environment_variable(const char* name);
// What stands between the folders of a list such as PATH.
char list_separator();

// The file that holds the engine: the library, or a program that has it linked in.
std::string own_path();
// Whether a file of this name may be a plugin.
bool is_library_name(std::string_view name);
// Takes a whole path, and never looks in the current folder for what the library needs. It stays loaded for at
// least as long as the pointer lives. Null comes with the reason.
std::shared_ptr<void> load_library(const std::string& path, std::string& reason);
// Null if the library does not export it.
void* find_symbol(void* library, const char* name);

}  // namespace cotag::os
