#include "server.hpp"

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "listener.hpp"
#include "page_files.hpp"

namespace label {
namespace {

// How long the learner rests before it looks for a cancel.
constexpr std::chrono::milliseconds rest(100);

const char* type_of(std::string_view name) {
  if (name.ends_with(".html")) return "text/html; charset=utf-8";
  if (name.ends_with(".css")) return "text/css; charset=utf-8";
  return name.ends_with(".js") ? "text/javascript; charset=utf-8" : "image/svg+xml";
}

class Server {
 public:
  Server(const cotag::Context& context, const cotag::Options& options, int port)
      : listener_(port), labelling_(context, options) {
    listener_.get("([a-z.-]{0,40})", [](const httplib::Request& request, httplib::Response& response) {
      send_file(request.matches[1], response);
    });
    listener_.post(
        "request/([a-z]{1,40})", [this](const httplib::Request& request, httplib::Response& response) {
          response.set_content(labelling_.request(request.matches[1], request.body).json(), json_type);
          wake();
        });
    listener_.post("export/([a-z]{1,40})/([a-z0-9-]{1,40})", [this](const httplib::Request& request,
                                                                    httplib::Response& response) {
      response.set_content(labelling_.exported({{"what", request.matches[1]}, {"to", request.matches[2]}}),
                           "application/octet-stream");
    });
  }

  // No request may outlast the project.
  ~Server() { listener_.stop(); }

  std::string address() const { return listener_.address(); }

  // Requests are served on threads of their own. Two more learn: one is then free for the latest answer.
  void run() {
    std::atomic<bool> cancelled = false;
    const auto learn = [&] {
      while (listener_.is_listening() && !cancelled) {
        if (!learn_or_rest()) cancelled = true;
      }
    };
    listener_.start();
    std::thread learner(learn);
    learn();
    listener_.stop();
    learner.join();
    if (!cancelled)
      throw cotag::Error(COTAG_ERROR_SYSTEM,
                         "the page's server has failed. Your answers are saved; start it again.");
  }

 private:
  static void send_file(const std::string& name, httplib::Response& response) {
    for (const PageFile& file : page_files()) {
      if (file.name != (name.empty() ? "index.html" : name)) continue;
      // What comes from a provider is not compressed.
      return response.set_content_provider(file.bytes.size(), type_of(file.name),
                                           [&file](size_t offset, size_t length, httplib::DataSink& sink) {
                                             return sink.write(file.bytes.data() + offset, length);
                                           });
    }
    refuse(response, 404, "The page has no such part.");
  }

  void wake() {
    const std::lock_guard lock(waking_);
    woken_ = true;
    awake_.notify_one();
  }

  // False once the context is cancelled.
  bool learn_or_rest() {
    try {
      if (labelling_.learn()) return true;
    } catch (const cotag::Error& failure) {
      // The page shows any other failure, from the project's status, and labelling goes on.
      if (failure.status() == COTAG_ERROR_CANCELLED) return false;
    }
    std::unique_lock lock(waking_);
    awake_.wait_for(lock, rest, [this] { return woken_; });
    woken_ = false;
    return true;
  }

  // Before the project is opened, so that a port that is taken leaves no project behind.
  Listener listener_;
  cotag::Labelling labelling_;
  std::mutex waking_;
  std::condition_variable awake_;
  bool woken_ = false;
};

}  // namespace

void serve(const cotag::Context& context, const cotag::Options& options, const Serving& serving) {
  Server server(context, options, serving.port);
  serving.on_ready(server.address());
  server.run();
}

}  // namespace label
