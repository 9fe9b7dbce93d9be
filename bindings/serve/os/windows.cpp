#include <windows.h>

#include <filesystem>

#include "system.hpp"

namespace serve::os {

// A new file has the rights of its folder.
bool append_durably(const std::string& path, std::string_view bytes) {
  const HANDLE file = CreateFileW(std::filesystem::path(path).c_str(), GENERIC_WRITE, FILE_SHARE_READ, nullptr,
                                  OPEN_ALWAYS, FILE_ATTRIBUTE_NORMAL, nullptr);
  if (file == INVALID_HANDLE_VALUE) return false;
  LARGE_INTEGER before{};
  DWORD written = 0;
  const bool is_at_end = SetFilePointerEx(file, {}, &before, FILE_END) != 0;
  const bool is_done =
      is_at_end && WriteFile(file, bytes.data(), static_cast<DWORD>(bytes.size()), &written, nullptr) != 0 &&
      written == bytes.size() && FlushFileBuffers(file) != 0;
  if (!is_done && is_at_end && SetFilePointerEx(file, before, nullptr, FILE_BEGIN) != 0) SetEndOfFile(file);
  CloseHandle(file);
  return is_done;
}

void give_way() { SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_BELOW_NORMAL); }

// Its heap does so already.
void return_freed_memory() {}

}  // namespace serve::os
