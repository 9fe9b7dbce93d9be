// An HTTP server behind the guard, for the page and for `serve`.
#pragma once

#include <httplib.h>

#include <atomic>
#include <string>
#include <thread>

#include "guard.hpp"

namespace label {

// cpp-httplib would compress the types that it knows by these exact names, which on one machine only costs
// time.
inline constexpr const char* json_type = "application/json; charset=utf-8";
inline constexpr const char* text_type = "text/plain; charset=utf-8";

void refuse(httplib::Response& response, int status, const std::string& reason);

class Listener {
 public:
  using Handler = httplib::Server::Handler;

  // Takes the port at once. 0 is any that is free.
  explicit Listener(int port, const Access& access = {});
  ~Listener() { stop(); }

  int port() const { return port_; }
  std::string address() const { return guard_.address(); }
  // A pattern is a regular expression for what follows the secret. What a handler throws becomes a refusal.
  void get(const std::string& pattern, const Handler& handler);
  void post(const std::string& pattern, const Handler& handler);

  // Serves on threads of its own, until it is stopped or fails.
  void start();
  bool is_listening() const { return listening_; }
  // Waits for the requests in hand.
  void stop();

 private:
  int bind(const std::string& host, int port);

  httplib::Server http_;
  socket_t socket_{};
  int port_;
  Guard guard_;
  std::atomic<bool> listening_ = false;
  std::thread thread_;
};

}  // namespace label
