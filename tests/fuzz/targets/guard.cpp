// The server's guard, on a request that is made in memory: a method and a path, then a header on each line.
// SECRET stands for the secret.
#include "bindings/label/guard.hpp"

#include "engine/core/base/strings.hpp"
#include "tests/fuzz/target.hpp"

using namespace cotag;
using namespace cotag::fuzz;

namespace {

std::pair<std::string, std::string> cut_at(const std::string& line, std::string_view mark) {
  const size_t place = line.find(mark);
  return {line.substr(0, place), place == std::string::npos ? "" : line.substr(place + mark.size())};
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  static const label::Guard guard(8000);
  httplib::Request request;
  for (const std::string& line : split(bytes_of(data, size), '\n')) {
    if (request.method.empty()) {
      std::tie(request.method, request.path) = cut_at(line, " ");
    } else {
      request.headers.insert(cut_at(line, ": "));
    }
  }
  constexpr std::string_view secret = "/SECRET/";
  const bool knows_secret = request.path.starts_with(secret);
  if (knows_secret) request.path.replace(0, secret.size(), guard.root());
  if (guard.refusal_of(request)) return 0;
  require(knows_secret, "only who knows the secret is let in");
  require(request.get_header_value("Host") == "127.0.0.1:8000", "the host is ours");
  if (request.method == "GET") return 0;
  require(request.method == "POST", "there are two methods");
  require(std::stoull(request.get_header_value("Content-Length")) <= label::most_request_bytes,
          "the body is bounded");
  return 0;
}
