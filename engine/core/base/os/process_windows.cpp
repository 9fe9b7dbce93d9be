#include <windows.h>

#include <algorithm>
#include <bit>
#include <new>

#include "engine/core/base/os/path.hpp"
#include "engine/core/base/os/per_thread.hpp"
#include "engine/core/base/os/process.hpp"
#include "engine/core/base/os/windows.hpp"

namespace cotag::os {
namespace {

// The limit of both a path and a variable.
constexpr DWORD longest_text = 32768;

}  // namespace

ThreadSlot::ThreadSlot(void (*destroy)(void*)) : index_(FlsAlloc(destroy)) {
  if (index_ == FLS_OUT_OF_INDEXES) throw std::bad_alloc();
}

ThreadSlot::~ThreadSlot() { FlsFree(index_); }

void* ThreadSlot::get() const { return FlsGetValue(index_); }

void ThreadSlot::set(void* object) const {
  if (FlsSetValue(index_, object) == 0) throw std::bad_alloc();
}

uint64_t process_id() { return GetCurrentProcessId(); }

void map_at_once(char* /*bytes*/, size_t /*size*/) {}

uint32_t usable_cores() {
  DWORD_PTR allowed = 0;
  DWORD_PTR present = 0;
  GetProcessAffinityMask(GetCurrentProcess(), &allowed, &present);
  return static_cast<uint32_t>(std::max(1, std::popcount(allowed)));
}

std::string environment_variable(const char* name) {
  std::wstring value(longest_text, L'\0');
  value.resize(GetEnvironmentVariableW(wide(name).c_str(), value.data(), longest_text));
  return narrow(value);
}

char list_separator() { return ';'; }

std::string own_path() {
  HMODULE module = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                     reinterpret_cast<const wchar_t*>(&own_path), &module);
  std::wstring path(longest_text, L'\0');
  path.resize(GetModuleFileNameW(module, path.data(), longest_text));
  return resolved_path(narrow(path));
}

bool is_library_name(std::string_view name) {
  return name.size() > 4 && _strnicmp(name.substr(name.size() - 4).data(), ".dll", 4) == 0;
}

// What it needs must lie beside it, beside the program or in the system's folder. A failure opens no window.
std::shared_ptr<void> load_library(const std::string& path, std::string& reason) {
  const std::wstring native = native_path(path);
  DWORD usual_mode = 0;
  SetThreadErrorMode(SEM_FAILCRITICALERRORS | SEM_NOOPENFILEERRORBOX, &usual_mode);
  const HMODULE library = LoadLibraryExW(native.c_str(), nullptr,
                                         LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR | LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
  const std::error_code error = last_error();
  SetThreadErrorMode(usual_mode, nullptr);
  // It is never unloaded: MinGW's run-time takes one of the process's few slots for threads each time it
  // starts.
  if (library != nullptr) return {library, [](void*) {}};
  reason = error.value() == ERROR_MOD_NOT_FOUND    ? "it, or a DLL that it needs, is not in its folder"
           : error.value() == ERROR_PROC_NOT_FOUND ? "a DLL that it needs lacks a function"
           : error.value() == ERROR_BAD_EXE_FORMAT ? "it is not a DLL for 64-bit Windows"
                                                   : error.message();
  return nullptr;
}

void* find_symbol(void* library, const char* name) {
  return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(library), name));
}

}  // namespace cotag::os
