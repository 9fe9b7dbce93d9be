#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <cotag/cotag.hpp>
#include <csignal>
#include <cstdio>
#include <cstring>

#include "arguments.hpp"
#include "console.hpp"
#include "heap.hpp"
#include "help.hpp"
#include "server.hpp"

namespace cli {
namespace {

enum ExitStatus { done = 0, failed = 1, wrong_usage = 2, interrupted = 130 };

std::atomic<cotag_context*> running = nullptr;

// Ctrl-C asks the work to stop and keep what is finished; a second one does not wait for that.
class Interruptible {
 public:
  explicit Interruptible(cotag_context* context) {
    running = context;
    struct sigaction action {};
    action.sa_handler = [](int) {
      cotag_context* working = running.exchange(nullptr);
      if (working == nullptr) _exit(interrupted);
      cotag_context_cancel(working);
    };
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
  }
  ~Interruptible() { running = nullptr; }
};

struct Answer {
  std::string text;
  std::FILE* stream = stdout;
};

void print(const Answer& answer) {
  const auto& [text, stream] = answer;
  if (std::fwrite(text.data(), 1, text.size(), stream) == text.size() && std::fflush(stream) == 0) return;
  throw cotag::Error(COTAG_ERROR_SYSTEM, std::string("cannot write standard ") +
                                             (stream == stdout ? "output: " : "error: ") +
                                             std::strerror(errno) + ".");
}

// A device such as /dev/null holds nothing that more text could spoil.
bool is_standard_output(const std::string& path) {
  struct stat named {};
  struct stat standard {};
  return path == "-" ||
         (stat(path.c_str(), &named) == 0 && fstat(STDOUT_FILENO, &standard) == 0 && !S_ISCHR(named.st_mode) &&
          named.st_dev == standard.st_dev && named.st_ino == standard.st_ino);
}

bool writes_standard_output(const Command& command, const std::vector<Argument>& arguments) {
  return std::any_of(command.options.begin(), command.options.end(), [&](const Option& option) {
    const std::string path = value_of(arguments, option.name);
    return option.type == "output" && is_standard_output(path.empty() ? option.default_value : path);
  });
}

cotag::Options options_for(Option::Owner owner, const std::vector<Argument>& arguments) {
  cotag::Options options;
  for (const Argument& each : arguments) {
    if (each.option.owner == owner) options.add(each.option.name, each.value);
  }
  return options;
}

int port_of(const std::string& value) {
  uint16_t port = 0;
  const auto [end, failure] = std::from_chars(value.data(), value.data() + value.size(), port);
  if (value.empty() || (failure == std::errc() && end == value.data() + value.size())) return port;
  throw cotag::Error(COTAG_ERROR_USAGE, "--port takes a whole number from 0 to 65535, not '" + value + "'.");
}

// Ctrl-C is how it is meant to end.
void serve_page(const cotag::Context& context, const std::vector<Argument>& arguments) {
  const auto announce = [&](const std::string& address) {
    print({value_of(arguments, "json") == "true" ? R"({"address":")" + address + "\"}\n" : address + "\n"});
    if (value_of(arguments, "quiet") != "true")
      print({"Label at this address. Each answer is saved at once, and Ctrl-C stops.\n", stderr});
    if (value_of(arguments, "no-browser") != "true") label::open_in_browser(address);
  };
  label::serve(context, options_for(Option::Owner::command, arguments),
               {port_of(value_of(arguments, "port")), announce});
}

std::string run_command(const std::string& name, const std::vector<Argument>& arguments) {
  const cotag::Context context(options_for(Option::Owner::context, arguments));
  const Console console(context.get(), value_of(arguments, "quiet") == "true");
  const Interruptible interruptible(context.get());
  if (name == "label") {
    serve_page(context, arguments);
    return "";
  }
  const cotag::Result result = context.run(name, options_for(Option::Owner::command, arguments));
  return value_of(arguments, "json") == "true" ? result.json() + "\n" : result.text();
}

Answer run(std::vector<std::string> words) {
  const Catalogue catalogue;
  if (words.empty())
    throw cotag::Error(COTAG_ERROR_USAGE, "no command is given.\n\n" + program_help(catalogue));
  if (words[0] == "help" && words.size() > 1) words = {words[1], "--help"};
  const std::string& name = words[0];
  if (name == "--help" || name == "-h" || name == "help") return {program_help(catalogue)};
  if (name == "--version") return {std::string("cotag ") + cotag_version() + "\n"};
  if (name == "--man") return {man_page(catalogue)};
  if (name == "--completion") return {bash_completion(catalogue)};
  const auto command = std::find_if(catalogue.commands.begin(), catalogue.commands.end(),
                                    [&](const Command& each) { return each.name == name; });
  // The library's refusal names the nearest command.
  if (command == catalogue.commands.end()) return {run_command(name, {})};
  const std::vector<Argument> arguments =
      parse_arguments(catalogue, *command, {words.begin() + 1, words.end()});
  if (value_of(arguments, "help") == "true") return {command_help(catalogue, *command)};
  // The figures must not end up among the data.
  std::FILE* const stream = writes_standard_output(*command, arguments) ? stderr : stdout;
  return {run_command(name, arguments), stream};
}

}  // namespace
}  // namespace cli

int main(int argc, char** argv) {
  // A closed pipe and a file size limit become failed writes, which are reported.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  cli::keep_freed_memory();
  try {
    cli::print(cli::run({argv + 1, argv + argc}));
    return cli::done;
  } catch (const cotag::Error& failure) {
    std::fprintf(stderr, "cotag: %s\n", failure.what());
    if (failure.status() == COTAG_ERROR_CANCELLED) return cli::interrupted;
    return failure.status() == COTAG_ERROR_USAGE ? cli::wrong_usage : cli::failed;
  } catch (const std::exception& failure) {
    std::fprintf(stderr, "cotag: %s\n", failure.what());
    return cli::failed;
  }
}
