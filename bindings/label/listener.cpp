#include "listener.hpp"

#include <cotag/cotag.hpp>

#include "os/os.hpp"

namespace label {
namespace {

// A browser opens up to six connections a tab, and some of them idle.
constexpr size_t connection_threads = 16;

Listener::Handler with_refusals(const Listener::Handler& handler) {
  return [handler](const httplib::Request& request, httplib::Response& response) {
    try {
      handler(request, response);
    } catch (const cotag::Error& failure) {
      const bool is_ours = failure.status() != COTAG_ERROR_USAGE && failure.status() != COTAG_ERROR_INPUT;
      refuse(response, is_ours ? 500 : 400, failure.what());
    }
  };
}

}  // namespace

void refuse(httplib::Response& response, int status, const std::string& reason) {
  response.status = status;
  response.set_content(reason, text_type);
}

Listener::Listener(int port, const Access& access) : port_(bind(access.host, port)), guard_(port_, access) {
  http_.new_task_queue = [] { return new httplib::ThreadPool(connection_threads); };
  // A connection for each request: the body of a refused one is never read, and must not pass for the next.
  http_.set_keep_alive_max_count(1);
  http_.set_keep_alive_timeout(1);
  http_.set_payload_max_length(access.most_bytes);
  http_.set_default_headers(Guard::headers());
  http_.set_pre_routing_handler([this](const httplib::Request& request, httplib::Response& response) {
    const std::optional<Refusal> refusal = guard_.refusal_of(request);
    if (!refusal) return httplib::Server::HandlerResponse::Unhandled;
    refuse(response, refusal->status, refusal->reason);
    return httplib::Server::HandlerResponse::Handled;
  });
}

int Listener::bind(const std::string& host, int port) {
  // The library's own choice would let a second program share the port.
  http_.set_socket_options([this](socket_t socket) {
    socket_ = socket;
    os::keep_to_ourselves(socket);
  });
  http_.set_tcp_nodelay(true);
  const int bound = port == 0 ? http_.bind_to_any_port(host) : http_.bind_to_port(host, port) ? port : -1;
  if (bound < 0)
    throw cotag::Error(COTAG_ERROR_SYSTEM,
                       "cannot listen on port " + std::to_string(port) + " of " + host +
                           ". Give another with --port, or 0 for any." +
                           (host == loopback ? "" : " --host must be an address of this machine."));
  // The library's backlog of 5 would make a browser's next connection wait for a second.
  os::lengthen_queue(socket_);
  return bound;
}

void Listener::get(const std::string& pattern, const Handler& handler) {
  http_.Get(guard_.root() + pattern, with_refusals(handler));
}

void Listener::post(const std::string& pattern, const Handler& handler) {
  http_.Post(guard_.root() + pattern, with_refusals(handler));
}

void Listener::start() {
  listening_ = true;
  thread_ = std::thread([this] {
    http_.listen_after_bind();
    listening_ = false;
  });
}

void Listener::stop() {
  if (!thread_.joinable()) return;
  // Stopping does nothing until listening has begun.
  while (listening_ && !http_.is_running()) std::this_thread::yield();
  http_.stop();
  thread_.join();
}

}  // namespace label
