// The requests of a labelling project, made of a copy of the stored one. Each line is a request and its
// arguments, or `learn`, or `export` or `pool` and a format. An input that starts with a brace replaces the
// journal. Whatever a project has accepted, it must be able to open again, with the same labels.
#include <algorithm>
#include <utility>

#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/tools/labelling/requests.hpp"
#include "engine/tools/labelling/take_away.hpp"
#include "tests/fuzz/folder.hpp"

using namespace cotag;
using namespace cotag::fuzz;
using namespace cotag::labelling;

namespace {

// Learning is slow, and would leave little time for the rest.
constexpr size_t most_lines = 16;

void obey(Project& project, const std::string& line) {
  const std::string request = line.substr(0, line.find(' '));
  const std::string arguments = has(line, ' ') ? line.substr(request.size() + 1) : "{}";
  if (request == "learn") {
    project.learn();
  } else if (request == "export") {
    labels_file(project, arguments);
  } else if (request == "pool") {
    tagged_pool_file(project, arguments);
  } else {
    reply_to(project, request, arguments);
  }
}

// With the refusal in their place, as when there are none.
std::string labels_of(const Project& project) {
  std::string labels;
  const std::string refusal = refusal_of([&] { labels = labels_file(project, "conllu"); });
  return labels + refusal;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  static const auto registry = std::make_shared<Registry>(Runtime(1), std::vector<std::string>());
  const Folder folder;
  folder.copy_from("tests/stored/v1-project");
  const ProjectOptions given{.folder = folder.path()};
  std::string script = bytes_of(data, size);
  const bool is_journal = script.starts_with('{');
  if (is_journal) folder.write("project.jsonl", std::exchange(script, "status\nnext\nreview"));

  std::string labels;
  const std::string refusal = refusal_of([&] {
    Project project(Runtime(1), registry, given);
    std::vector<std::string> lines = split(script, '\n');
    lines.resize(std::min(lines.size(), most_lines));
    for (const std::string& line : lines) refusal_of([&] { obey(project, line); });
    labels = labels_of(project);
  });
  require(is_journal || refusal.empty(), "the stored project opens: " + refusal);
  if (!refusal.empty()) return 0;
  const std::string again = refusal_of(
      [&] { require(labels_of(Project(Runtime(1), registry, given)) == labels, "the same labels again"); });
  require(again.empty(), "the project opens again: " + again);
  return 0;
}
