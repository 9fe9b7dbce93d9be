// Who may speak to the server: only a page that was opened at its address, with its secret.
#pragma once

#include <httplib.h>

#include <cstddef>
#include <optional>
#include <string>

namespace label {

inline constexpr const char* loopback = "127.0.0.1";
inline constexpr size_t most_request_bytes = size_t{1} << 20U;

struct Refusal {
  int status;
  const char* reason;
};

class Guard {
 public:
  // Draws a new secret.
  explicit Guard(int port);

  // "/SECRET/", with which every path starts.
  const std::string& root() const { return root_; }
  std::string address() const { return "http://" + host_ + root_; }
  // It judges by the headers alone, before any body is read.
  std::optional<Refusal> refusal_of(const httplib::Request& request) const;

  // For every reply.
  static httplib::Headers headers();

 private:
  std::string host_;
  std::string root_;
};

}  // namespace label
