// Who may speak to the server: only who has its address, with its secret.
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
  std::string reason;
};

// The defaults are those of the page.
struct Access {
  std::string host = loopback;
  std::string secret;  // empty to draw a new one
  // For programs, which may know this machine as localhost, or from outside by a name that we cannot know.
  bool has_other_names = false;
  size_t most_bytes = most_request_bytes;
};

std::string new_secret();

class Guard {
 public:
  explicit Guard(int port, const Access& access = {});

  // "/SECRET/", with which every path starts.
  const std::string& root() const { return root_; }
  std::string address() const { return "http://" + host_ + root_; }
  // It judges by the headers alone, before any body is read.
  std::optional<Refusal> refusal_of(const httplib::Request& request) const;

  // For every reply.
  static httplib::Headers headers();

 private:
  bool is_ours(const std::string& host) const;

  Access access_;
  std::string host_;
  std::string root_;
};

}  // namespace label
