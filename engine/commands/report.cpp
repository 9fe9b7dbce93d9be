#include <filesystem>
#include <fstream>

#include "engine/commands/command.hpp"
#include "engine/core/base/error.hpp"
#include "engine/core/base/json.hpp"
#include "engine/core/base/output.hpp"
#include "engine/learning/runs/run_files.hpp"
#include "engine/tools/report/page.hpp"
#include "engine/tools/report/record.hpp"

namespace cotag {
namespace {

namespace fs = std::filesystem;

bool is_report(const fs::path& path) {
  std::string start(report::page_start.size(), '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), static_cast<std::streamsize>(start.size()));
  return start == report::page_start;
}

// A report may lie in a run folder, but replace nothing there except an earlier report.
void spare_run_folders(const std::string& output, const std::vector<std::string>& folders,
                       const std::vector<report::Record>& runs) {
  std::error_code error;
  const bool replaces = !is_stream(output) && fs::is_regular_file(output, error) && !is_report(output);
  if (replaces && is_in_run_folder(output))
    fail(Fault::usage, "the output {} would overwrite a file in a run folder. Write to another file.", output);
  std::vector<std::string> inputs = replaces ? folders : std::vector<std::string>();
  for (const report::Record& run : runs) {
    for (const char* file : run_file::all) inputs.push_back(run.folder + "/" + file);
  }
  check_output(output, inputs);
}

Json plain(const std::vector<report::Html>& lines) {
  Json all = Json::array();
  for (const report::Html& line : lines) all.push_back(line.plain());
  return all;
}

Json progress_json(const report::Record& run) {
  const auto step = [](const report::Record& each) -> Json {
    const std::optional<uint64_t>& labels = each.findings.seed_labels;
    return {{"folder", each.folder},
            {"labels", labels ? Json(*labels) : Json()},
            {"on_dev", each.outcome().on_dev},
            {"score", or_null(each.outcome().after)}};
  };
  Json steps = Json::array();
  for (const report::Record& earlier : run.earlier) steps.push_back(step(earlier));
  steps.push_back(step(run));
  return steps;
}

Json describe(const std::vector<report::Record>& runs, const report::Verdict& verdict) {
  Json json{{"helped", report::name_of(verdict.answer)},
            {"headline", verdict.headline.plain()},
            {"facts", plain(verdict.facts)},
            {"advice", plain(verdict.advice)},
            {"best", report::best_of(runs).folder},
            {"runs", Json::array()}};
  for (const report::Record& run : runs) {
    const report::Outcome outcome = run.outcome();
    json["runs"].push_back({{"folder", run.folder},
                            {"rounds", run.rounds()},
                            {"finished", run.ending().has_value()},
                            {"on_dev", outcome.on_dev},
                            {"before", or_null(outcome.before)},
                            {"after", or_null(outcome.after)},
                            {"progress", progress_json(run)}});
  }
  return json;
}

Result run_report(const Request& request) {
  const std::vector<std::string> folders = request.options.all("run-dir");
  const std::string output = request.options.text("output");
  const std::vector<report::Record> runs = report::read_runs(request.runtime, folders);
  spare_run_folders(output, folders, runs);
  const report::Verdict verdict = report::judge(runs);
  const std::string page = report::page(runs, verdict);
  request.runtime.stop_if_cancelled();
  write_file(request.runtime, output, page);
  if (output == "-") return {dump(describe(runs, verdict)), ""};
  request.runtime.note("wrote " + output);
  std::string text = verdict.headline.plain() + "\n";
  for (const report::Html& fact : verdict.facts) text += fact.plain() + "\n";
  return {dump(describe(runs, verdict)), text};
}

}  // namespace

Command report_command() {
  return {"report",
          "show in one HTML page how runs went",
          "RUN_DIR... -o FILE",
          "cotag report run -o report.html",
          "run-dir",
          {{.name = "run-dir",
            .placeholder = "RUN_DIR",
            .help = "the --run-dir of a bootstrap; several share their charts",
            .repeats = true,
            .required = true},
           {.name = "output",
            .type = OptionType::output,
            .placeholder = "FILE",
            .help = "the page to write; - is standard output",
            .default_value = "-",
            .letter = 'o'}},
          run_report};
}

}  // namespace cotag
