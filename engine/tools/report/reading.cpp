// From run folders to records.
#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <set>

#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/learning/runs/field.hpp"
#include "engine/learning/runs/journal.hpp"
#include "engine/learning/runs/run_files.hpp"
#include "engine/tools/report/record.hpp"

namespace cotag::report {
namespace {

namespace fs = std::filesystem;

constexpr size_t most_settings = 1000;

bool is_there(const std::string& path) {
  std::error_code error;
  return fs::exists(fs::symlink_status(path, error));
}

// A pipe or a device in the folder would be read for ever.
std::string contents(const Runtime& runtime, const std::string& path) {
  constexpr uintmax_t largest = uintmax_t{64} << 20U;
  std::error_code error;
  if (!fs::is_regular_file(path, error)) fail_as_damaged(path, "it is not a plain file");
  if (fs::file_size(path, error) > largest) fail_as_damaged(path, "it is larger than 64 MB");
  return read_file(runtime, path);
}

Field read_versioned(const Runtime& runtime, const std::string& path) {
  Field root = Field::parse(contents(runtime, path), path);
  if (root["format"].count() > run_folder_version)
    fail(Fault::input, "{} is of a newer format than this cotag reads. Upgrade cotag.", path);
  return root;
}

Options::Entries read_entries(const Field& list, size_t most) {
  Options::Entries entries;
  for (const Field& entry : list.items(most)) {
    const std::vector<Field> parts = entry.items();
    if (parts.size() != 2) entry.refuse("is not a name and a value");
    entries.emplace_back(parts[0].text(), parts[1].text());
  }
  return entries;
}

Tally read_tally(const Field& figures) {
  const Tally tally{figures["correct"].count(), figures["predicted"].count(), figures["gold"].count()};
  if (tally.correct > std::min(tally.predicted, tally.gold))
    figures["correct"].refuse("is more than there are");
  return tally;
}

Tally read_accuracy(const Field& figures) {
  const uint32_t tokens = figures["tokens"].count();
  return {static_cast<uint64_t>(std::llround(figures["accuracy"].percent().value_or(0) * tokens / 100)), tokens,
          tokens};
}

Evaluation read_evaluation(const Field& dev) {
  Evaluation evaluation{.has_spans = !dev["types"].is_null(),
                        .tokens = read_accuracy(dev),
                        .known = read_accuracy(dev["known"]),
                        .unknown = read_accuracy(dev["unknown"])};
  for (const auto& [tag, figures] : dev["tags"].members()) evaluation.by_tag[tag] = read_tally(figures);
  for (const Field& cell : dev["confusions"].items())
    evaluation.confusions[{cell["gold"].text(), cell["predicted"].text()}] = cell["count"].count();
  if (!evaluation.has_spans) return evaluation;
  evaluation.spans = read_tally(dev);
  for (const auto& [type, figures] : dev["types"].members()) evaluation.by_type[type] = read_tally(figures);
  evaluation.missing = dev["missing"].count();
  evaluation.spurious = dev["spurious"].count();
  evaluation.incorrect = dev["incorrect"].count();
  return evaluation;
}

HardWord::Example read_example(const Field& stored) {
  HardWord::Example example{stored["before"].text(), stored["word"].text(), stored["after"].text(),
                            stored["line"].count_if_there().value_or(0)};
  for (const Field& opinion : stored["tags"].items())
    example.opinions.push_back({opinion["by"].text(), opinion["tag"].text(), opinion["probability"].percent()});
  return example;
}

std::optional<HardWords> read_hard_words(const Field& stored) {
  if (stored.is_null()) return std::nullopt;
  HardWords found{stored["tokens"].count(), stored["count"].count()};
  for (const Field& entry : stored["words"].items()) {
    HardWord word{entry["word"].text(), entry["count"].count(), entry["occurrences"].count(),
                  entry["in_seed"].flag()};
    for (const Field& example : entry["examples"].items()) word.examples.push_back(read_example(example));
    found.words.push_back(std::move(word));
  }
  return found;
}

// Of a score, or with a `least` below zero of a difference.
std::optional<Interval> read_interval(const Field& bounds, double least) {
  if (bounds.is_null()) return std::nullopt;
  const Interval interval{.low = bounds["low"].number().value_or(least),
                          .high = bounds["high"].number().value_or(100)};
  if (interval.low < least || interval.low > interval.high || interval.high > 100)
    bounds.refuse("is no interval");
  return interval;
}

Findings::Words read_splitting(const Field& words) {
  if (words.is_null()) return {};
  return {words["learned"].flag(), words["pool_is_raw"].flag(), words["f1"].percent(), words["cost"].percent()};
}

std::vector<Findings::Layer> read_layers(const Field& field) {
  std::vector<Findings::Layer> layers;
  for (const Field& layer : field.is_null() ? std::vector<Field>() : field.items())
    layers.push_back(
        {layer["name"].text(), layer["estimate_on_words"].percent(), layer["estimate_from_text"].percent()});
  return layers;
}

std::optional<Weighing> read_weighing(const Field& teaching, const std::string& student) {
  if (teaching.is_null()) return std::nullopt;
  Weighing weighing{.own = {student, teaching["held_out_student"].percent().value_or(0)},
                    .together = teaching["held_out_together"].percent().value_or(0),
                    .words = teaching["held_out_words"].count()};
  for (const auto& [name, teacher] : teaching["teachers"].members()) {
    const double share = teacher["trust"].percent().value_or(0);
    weighing.teachers.push_back({name, teacher["held_out"].percent().value_or(0), share});
    weighing.trust.teachers.push_back(share);
  }
  return weighing;
}

Findings read_findings(const Runtime& runtime, const std::string& path) {
  const Field root = read_versioned(runtime, path);
  const Field summary = root["summary"];
  const Field settings = root["settings"];
  return {.rounds = summary["rounds"].count(),
          .ending = read_ending(summary["ending"]),
          .measure = summary["measure"].text(),
          .tagger = summary["default"].text(),
          .estimate = summary["estimate"].percent(),
          .estimate_seed_alone = summary["estimate_seed_alone"].percent(),
          .dev_seed_alone = summary["dev_seed_alone"].percent(),
          .estimate_interval = read_interval(summary["estimate_interval"], 0),
          .gain_interval = read_interval(summary["estimate_gain_interval"], -100),
          .estimate_words = summary["estimate_words"].count_if_there().value_or(0),
          .estimate_words_wanted = summary["estimate_words_wanted"].count_if_there().value_or(0),
          .seed_labels = root["seed"]["labels"].count_if_there(),
          .seed_sentences = root["seed"]["sentences"].count(),
          .pool_tokens = root["pool"]["tokens"].count(),
          .dev = root["dev"].is_null() ? std::nullopt : std::optional(read_evaluation(root["dev"])),
          .wrong = read_hard_words(root["wrong"]),
          .disagreed = read_hard_words(root["disagreed"]),
          .unsure = read_hard_words(root["unsure"]),
          .words = read_splitting(summary["words"]),
          .layers = read_layers(summary["layers"]),
          .weighing = read_weighing(summary["teaching"], summary["default"].text()),
          .settings = settings.is_null() ? Options::Entries() : read_entries(settings, most_settings)};
}

Record read_run(const Runtime& runtime, const std::string& folder) {
  const Field run = read_versioned(runtime, path_in(folder, run_file::identity));
  Record record{folder, read_entries(run["settings"], most_settings), read_entries(run["command"], SIZE_MAX),
                run["inputs"]["dev"].text_if_there(), run["inputs"]["seed"].text_if_there()};
  // In this order, the findings of a run that is still going are never ahead of its journal.
  if (is_there(path_in(folder, run_file::findings)))
    record.findings = read_findings(runtime, path_in(folder, run_file::findings));
  if (const std::string path = path_in(folder, run_file::journal); is_there(path))
    record.journal = parse_journal(runtime, contents(runtime, path), path);
  if (record.has_findings() && (record.journal.empty() || record.findings.rounds > record.rounds()))
    fail_as_damaged(path_in(folder, run_file::journal), "rounds are missing");
  // A run whose teachers do not help goes by other settings than it was started with.
  if (record.findings.weighing && !record.findings.weighing->is_passed())
    record.settings = record.findings.settings;
  return record;
}

std::vector<Record> read_earlier_runs(const Runtime& runtime, const std::string& folder) {
  std::map<uint32_t, std::string> folders;
  std::error_code error;
  for (const std::string& name : list_folder(folder, error)) {
    const uint32_t number = earlier_number(name);
    if (number > 0 && is_there(path_in(path_in(folder, name), run_file::identity)))
      folders[number] = path_in(folder, name);
  }
  std::vector<Record> runs;
  for (const auto& [number, path] : folders)
    runs.emplace_back(read_run(runtime, path)).label = last_name_of(path);
  return runs;
}

std::vector<std::string> runs_in(std::string folder) {
  if (const fs::path given(folder); !given.has_filename() && given.has_relative_path())
    folder = parent_of(folder);
  std::error_code error;
  const std::vector<std::string> names = list_folder(folder, error);
  if (error) {
    fail(Fault::input, "cannot read the run folder {}: {}. Give the folder that was the run's --run-dir.",
         folder, error.message());
  }
  std::vector<std::string> runs;
  if (is_there(path_in(folder, run_file::identity))) runs.push_back(folder);
  for (const std::string& name : names) {
    if (name.starts_with(trial_prefix) && is_there(path_in(path_in(folder, name), run_file::identity)))
      runs.push_back(path_in(folder, name));
  }
  if (runs.empty()) {
    fail(Fault::input, "{} holds no run: it has no run.json. Make one with `cotag bootstrap --run-dir DIR`.",
         folder);
  }
  // trial-9 comes before trial-10.
  std::ranges::sort(runs, {}, [](const std::string& path) { return std::pair(path.size(), path); });
  return runs;
}

void give_labels(std::vector<Record>& records) {
  std::string shared = records.at(0).folder;
  for (const Record& record : records)
    shared.erase(std::ranges::mismatch(shared, record.folder).in1, shared.end());
  for (Record& record : records)
    record.label = record.folder.substr(shared.size() - last_name_of(shared).size());
}

}  // namespace

std::vector<Record> read_runs(const Runtime& runtime, const std::vector<std::string>& folders) {
  std::vector<Record> records;
  std::set<std::string> seen;
  for (const std::string& folder : folders) {
    for (const std::string& run : runs_in(folder)) {
      if (!seen.insert(resolved_path(run)).second) continue;
      records.push_back(read_run(runtime, run));
      records.back().earlier = read_earlier_runs(runtime, run);
    }
  }
  give_labels(records);
  return records;
}

}  // namespace cotag::report
