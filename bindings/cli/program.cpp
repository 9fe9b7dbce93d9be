#include "program.hpp"

#include <algorithm>
#include <charconv>
#include <cotag/cotag.hpp>
#include <optional>
#include <system_error>

#include "arguments.hpp"
#include "console.hpp"
#include "help.hpp"
#include "os/os.hpp"
#include "server.hpp"
#include "service.hpp"

namespace cli {
namespace {

enum ExitStatus { done = 0, failed = 1, wrong_usage = 2, interrupted = os::interrupted_status };

struct Answer {
  std::string text;
  os::Stream stream = os::Stream::output;
};

void print(const Answer& answer) {
  const std::error_code error = os::write(answer.stream, answer.text);
  if (!error) return;
  throw cotag::Error(COTAG_ERROR_SYSTEM, std::string("cannot write standard ") +
                                             (answer.stream == os::Stream::output ? "output: " : "error: ") +
                                             error.message() + ".");
}

bool is_standard_output(const std::string& path) { return path == "-" || os::is_standard_output(path); }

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

// Nothing where the option is not given.
std::optional<int> number_of(const std::vector<Argument>& arguments, const std::string& name, int least,
                             int most) {
  const std::string value = value_of(arguments, name);
  if (value.empty()) return std::nullopt;
  int number = 0;
  const auto [end, failure] = std::from_chars(value.data(), value.data() + value.size(), number);
  if (failure == std::errc() && end == value.data() + value.size() && number >= least && number <= most)
    return number;
  throw cotag::Error(COTAG_ERROR_USAGE, "--" + name + " takes a whole number from " + std::to_string(least) +
                                            " to " + std::to_string(most) + ", not '" + value + "'.");
}

void announce(const std::vector<Argument>& arguments, const std::string& address, const std::string& advice) {
  print({value_of(arguments, "json") == "true" ? R"({"address":")" + address + "\"}\n" : address + "\n"});
  if (value_of(arguments, "quiet") != "true") print({advice, os::Stream::error});
}

// Ctrl-C is how it is meant to end.
void serve_page(const cotag::Context& context, const std::vector<Argument>& arguments) {
  const auto on_ready = [&](const std::string& address) {
    announce(arguments, address, "Label at this address. Each answer is saved at once, and Ctrl-C stops.\n");
    if (value_of(arguments, "no-browser") != "true") label::open_in_browser(address);
  };
  label::serve(context, options_for(Option::Owner::command, arguments),
               {number_of(arguments, "port", 0, 65535).value_or(0), on_ready});
}

void serve_tools(const cotag::Context& context, const std::vector<Argument>& arguments) {
  serve::Settings settings{.model = value_of(arguments, "model"),
                           .project = value_of(arguments, "project"),
                           .host = value_of(arguments, "host"),
                           .port = number_of(arguments, "port", 0, 65535),
                           .secret_file = value_of(arguments, "secret-file")};
  settings.most_megabytes = number_of(arguments, "request-limit", 1, 2047).value_or(usual_request_megabytes);
  for (const Argument& each : arguments) {
    if (each.option.owner == Option::Owner::command && settings.project.empty())
      throw cotag::Error(COTAG_ERROR_USAGE, "--" + each.option.name +
                                                " is for learning, which needs a folder " +
                                                "to keep the labels in. Give one with --project.");
  }
  if (settings.model.empty() && settings.project.empty())
    throw cotag::Error(
        COTAG_ERROR_USAGE,
        "there is nothing to serve. Give a model with -m, or --pool and --project to learn one.");
  settings.on_ready = [&](const std::string& address) {
    announce(
        arguments, address,
        "After this address, put label-studio/ for Label Studio, inception/ for INCEpTION, and annotate for "
        "other programs. Ctrl-C stops.\n");
  };
  settings.on_warning = [](const std::string& message) {
    os::write(os::Stream::error, "warning: " + message + "\n");
  };
  serve::run(context, options_for(Option::Owner::command, arguments), settings);
}

std::string run_command(const std::string& name, const std::vector<Argument>& arguments,
                        const cotag_plugin* more) {
  const cotag::Context context(options_for(Option::Owner::context, arguments));
  const Console console(context.get(), value_of(arguments, "quiet") == "true");
  // It fails only where a user's own plugin has the name, which that then keeps.
  if (more != nullptr) cotag_context_add_plugin(context.get(), more, nullptr);
  const os::Interruptible interruptible(context.get());
  if (name == "label" || name == "serve") {
    (name == "label" ? serve_page : serve_tools)(context, arguments);
    return "";
  }
  const cotag::Result result = context.run(name, options_for(Option::Owner::command, arguments));
  return value_of(arguments, "json") == "true" ? result.json() + "\n" : result.text();
}

Answer run(std::vector<std::string> words, const cotag_plugin* more) {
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
  if (command == catalogue.commands.end()) return {run_command(name, {}, more)};
  const std::vector<Argument> arguments =
      parse_arguments(catalogue, *command, {words.begin() + 1, words.end()});
  if (value_of(arguments, "help") == "true") return {command_help(catalogue, *command)};
  // The figures must not end up among the data.
  const os::Stream stream =
      writes_standard_output(*command, arguments) ? os::Stream::error : os::Stream::output;
  return {run_command(name, arguments, more), stream};
}

// Without more memory, which may be what has run out.
ExitStatus complain(const std::exception& failure, ExitStatus status) {
  for (const char* part : {"cotag: ", failure.what(), "\n"}) os::write(os::Stream::error, part);
  if (status != interrupted) os::let_failure_be_read();
  return status;
}

}  // namespace

int run_program(int argc, char** argv, const cotag_plugin* more) {
  try {
    print(run(os::start(argc, argv), more));
    return done;
  } catch (const cotag::Error& failure) {
    if (failure.status() == COTAG_ERROR_CANCELLED) return complain(failure, interrupted);
    return complain(failure, failure.status() == COTAG_ERROR_USAGE ? wrong_usage : failed);
  } catch (const std::exception& failure) {
    return complain(failure, failed);
  }
}

}  // namespace cli
