#include "guard.hpp"

#include <array>
#include <charconv>
#include <cotag/cotag.hpp>
#include <string_view>

#include "os/os.hpp"

namespace label {
namespace {

// Takes as long for a near guess as for a far one.
bool starts_with_secret(std::string_view path, std::string_view root) {
  if (path.size() < root.size()) return false;
  unsigned difference = 0;
  for (size_t at = 0; at < root.size(); ++at) difference |= static_cast<unsigned char>(path[at] ^ root[at]);
  return difference == 0;
}

}  // namespace

std::string new_secret() {
  std::array<unsigned char, 16> bytes{};
  if (!os::fill_at_random(bytes))
    throw cotag::Error(COTAG_ERROR_SYSTEM,
                       "the system gives no random numbers, so the address cannot be kept private.");
  constexpr std::string_view digits = "0123456789abcdef";
  std::string secret;
  for (const unsigned char byte : bytes) secret.append({digits[byte >> 4U], digits[byte & 15U]});
  return secret;
}

// A browser leaves the usual port out of Host and Origin.
Guard::Guard(int port, const Access& access)
    : access_(access),
      host_((access.host.find(':') == std::string::npos ? access.host : "[" + access.host + "]") +
            (port == 80 ? "" : ":" + std::to_string(port))),
      root_("/" + (access.secret.empty() ? new_secret() : access.secret) + "/") {}

bool Guard::is_ours(const std::string& host) const {
  if (host == host_) return true;
  if (!access_.has_other_names) return false;
  // A tunnel may come from another port.
  const std::string name = host.substr(0, host.find(':'));
  return access_.host != loopback || name == loopback || name == "localhost";
}

std::optional<Refusal> Guard::refusal_of(const httplib::Request& request) const {
  // Another name for this machine is how a foreign site gets its scripts to count as ours.
  const std::string host = request.get_header_value("Host");
  if (request.get_header_value_count("Host") != 1 || !is_ours(host))
    return Refusal{403, "This is not the host of the address that cotag printed. Open that address."};
  if (request.has_header("Origin") && request.get_header_value("Origin") != "http://" + host)
    return Refusal{403, "Only cotag's own page may ask this."};
  if (!starts_with_secret(request.path, root_))
    return Refusal{403, std::string("This address lacks the secret") +
                            (access_.secret.empty() ? ", which is new at each start" : "") +
                            ". Open the address that cotag printed last."};
  if (request.method != "GET" && request.method != "POST") return Refusal{405, "Use GET or POST."};
  // With these, the length would not bound what is read.
  if (request.has_header("Transfer-Encoding") || request.has_header("Content-Encoding") ||
      request.has_header("Range"))
    return Refusal{400, "Send a request whole and uncompressed, and ask for all of the reply."};
  if (request.method == "GET") return std::nullopt;
  const std::string length = request.get_header_value("Content-Length");
  size_t bytes = 0;
  const auto [end, failure] = std::from_chars(length.data(), length.data() + length.size(), bytes);
  if (failure != std::errc() || end != length.data() + length.size())
    return Refusal{411, "Give the request's length."};
  if (bytes > access_.most_bytes)
    return Refusal{
        413, "The request is over " + std::to_string(access_.most_bytes >> 20U) + " MB. Send less at a time."};
  if (!request.get_header_value("Content-Type").starts_with("application/json"))
    return Refusal{415, "Send JSON, with the header Content-Type: application/json."};
  return std::nullopt;
}

httplib::Headers Guard::headers() {
  return {{"Content-Security-Policy",
           "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
           "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"},
          {"X-Content-Type-Options", "nosniff"},
          // With no-referrer, some browsers give the page's own requests the Origin "null".
          {"Referrer-Policy", "same-origin"},
          {"Cross-Origin-Opener-Policy", "same-origin"},
          {"Cross-Origin-Resource-Policy", "same-origin"},
          {"Cache-Control", "no-store"}};
}

}  // namespace label
