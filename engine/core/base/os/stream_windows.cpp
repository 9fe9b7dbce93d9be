#include "engine/core/base/os/stream_windows.hpp"

#include <process.h>
#include <windows.h>

#include <algorithm>
#include <new>

#include "engine/core/base/os/windows.hpp"

namespace cotag::os {
namespace {

constexpr int glance_milliseconds = 100;
constexpr size_t pipe_block = size_t{1} << 18U;
constexpr size_t console_block = 4096;

// All but the bytes of a last character that is not complete.
size_t whole_characters(std::string_view utf8) {
  for (size_t back = 1; back <= std::min<size_t>(3, utf8.size()); ++back) {
    const auto byte = static_cast<unsigned char>(utf8[utf8.size() - back]);
    if (byte < 0x80) break;
    const size_t length = byte >= 0xF0 ? 4 : byte >= 0xE0 ? 3 : 2;
    if (byte >= 0xC0) return length > back ? utf8.size() - back : utf8.size();
  }
  return utf8.size();
}

}  // namespace

// What the thread uses. It may outlive the Stream.
struct Stream::Transfer {
  ~Transfer() { CloseHandle(handle); }

  void read_pipe() {
    bytes.resize(pipe_block);
    DWORD got = 0;
    // A pipe also passes on an empty write, which is not its end.
    do {
      if (ReadFile(handle, bytes.data(), pipe_block, &got, nullptr) == 0) failure = GetLastError();
    } while (got == 0 && failure == 0 && GetFileType(handle) == FILE_TYPE_PIPE &&
             GetNamedPipeInfo(handle, nullptr, nullptr, nullptr, nullptr) != 0);
    bytes.resize(got);
    if (failure == ERROR_MORE_DATA || failure == ERROR_BROKEN_PIPE || failure == ERROR_HANDLE_EOF ||
        failure == ERROR_PIPE_NOT_CONNECTED)
      failure = 0;
    ended = got == 0;
  }

  // Ctrl-Z ends the input. Ctrl-C gives an empty line, and the caller then sees the cancel.
  void read_console() {
    std::wstring typed(console_block + 1, L'\0');
    DWORD got = 0;
    DWORD more = 0;
    if (ReadConsoleW(handle, typed.data(), console_block, &got, nullptr) == 0) failure = GetLastError();
    if (got > 0 && IS_HIGH_SURROGATE(typed[got - 1])) ReadConsoleW(handle, &typed[got], 1, &more, nullptr);
    if (failure == ERROR_OPERATION_ABORTED) failure = 0;
    typed.resize(got + more);
    const size_t end = typed.find(L'\x1A');
    bytes = narrow(typed.substr(0, end));
    ended = end != std::wstring::npos || failure != 0;
  }

  void write_pipe() {
    for (std::string_view left = bytes; !left.empty() && failure == 0;) {
      DWORD written = 0;
      if (WriteFile(handle, left.data(), static_cast<DWORD>(left.size()), &written, nullptr) == 0)
        failure = GetLastError();
      left.remove_prefix(written);
    }
  }

  void write_console() {
    const std::wstring text = wide(bytes);
    DWORD written = 0;
    if (WriteConsoleW(handle, text.data(), static_cast<DWORD>(text.size()), &written, nullptr) == 0)
      failure = GetLastError();
  }

  HANDLE handle = nullptr;
  bool is_console = false;
  void (Transfer::*work)() = nullptr;
  std::string bytes;
  DWORD failure = 0;
  bool ended = false;
};

Stream::Stream(void* handle) : transfer_(std::make_shared<Transfer>()) {
  DWORD mode = 0;
  transfer_->handle = handle;
  transfer_->is_console = GetConsoleMode(handle, &mode) != 0;
}

// The thread may not have reached its call yet. One that cannot be called back ends with the process.
Stream::~Stream() {
  for (int attempt = 0; attempt < 10 && !finishes(attempt == 0 ? 0 : 10); ++attempt)
    CancelSynchronousIo(thread_);
  if (thread_ != nullptr) CloseHandle(thread_);
}

void Stream::start(void (Transfer::*work)()) {
  using Share = std::shared_ptr<Transfer>;
  const auto run = [](void* given) -> unsigned {
    const std::unique_ptr<Share> share(static_cast<Share*>(given));
    Transfer& transfer = **share;
    try {
      (transfer.*transfer.work)();
    } catch (const std::bad_alloc&) {
      transfer.bytes.clear();
      transfer.failure = ERROR_NOT_ENOUGH_MEMORY;
      transfer.ended = true;
    }
    return 0;
  };
  transfer_->work = work;
  auto* const share = new Share(transfer_);
  thread_ = reinterpret_cast<void*>(_beginthreadex(nullptr, 0, run, share, 0, nullptr));
  if (thread_ != nullptr) return;
  delete share;
  throw std::bad_alloc();
}

bool Stream::finishes(int milliseconds) {
  if (thread_ == nullptr) return true;
  if (WaitForSingleObject(thread_, static_cast<DWORD>(milliseconds)) != WAIT_OBJECT_0) return false;
  CloseHandle(thread_);
  thread_ = nullptr;
  return true;
}

bool Stream::ready(int milliseconds) {
  const auto has_news = [&] { return taken_ < transfer_->bytes.size() || transfer_->ended; };
  if (thread_ == nullptr && !has_news()) {
    taken_ = 0;
    start(transfer_->is_console ? &Transfer::read_console : &Transfer::read_pipe);
  }
  return finishes(milliseconds) && has_news();
}

size_t Stream::read(char* bytes, size_t capacity, const Glance& glance, std::error_code& error) {
  do {
    glance();
  } while (!ready(glance_milliseconds));
  const size_t count = transfer_->bytes.copy(bytes, capacity, taken_);
  taken_ += count;
  error = count == 0 && transfer_->failure != 0 ? windows_error(transfer_->failure) : std::error_code();
  return count;
}

std::error_code Stream::write(std::string_view bytes, const Glance& glance) {
  const auto wait = [&] {
    while (!finishes(glance_milliseconds)) glance();
  };
  for (wait(); !bytes.empty() && transfer_->failure == 0; wait()) {
    const bool is_console = transfer_->is_console;
    const std::string_view block = bytes.substr(0, is_console ? console_block : pipe_block);
    bytes.remove_prefix(block.size());
    unwritten_.append(block);
    const size_t count = is_console ? whole_characters(unwritten_) : unwritten_.size();
    transfer_->bytes.assign(unwritten_, 0, count);
    unwritten_.erase(0, count);
    start(is_console ? &Transfer::write_console : &Transfer::write_pipe);
  }
  return transfer_->failure == 0 ? std::error_code() : windows_error(transfer_->failure);
}

}  // namespace cotag::os
