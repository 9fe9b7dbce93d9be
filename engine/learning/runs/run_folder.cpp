#include "engine/learning/runs/run_folder.hpp"

#include <cotag/sdk/payload.hpp>

#include "engine/core/base/error.hpp"
#include "engine/core/base/json.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/model/envelope.hpp"
#include "engine/learning/runs/journal.hpp"

namespace cotag {
namespace {

constexpr FileKind checkpoint_kind{
    "\x89"
    "COTAGC\n",
    "checkpoint", run_folder_version};

// The system releases it when the process ends, however that happens.
std::shared_ptr<const os::File> lock_folder(const std::string& path) {
  std::error_code error = make_folders(path);
  const auto lock = std::make_shared<os::File>();
  if (!error) *lock = os::File::locking_folder(path, error);
  if (error == std::errc::operation_would_block) {
    fail(Fault::input, "the run folder {} is in use by another run. Wait for it, or give another --run-dir.",
         path);
  }
  if (error) {
    fail(Fault::system, "cannot use {} as a run folder: {}. Give --run-dir a folder that you may write to.",
         path, error.message());
  }
  return lock;
}

Json identity_json(const RunIdentity& identity) {
  Json inputs = Json::object();
  for (const auto& [name, fingerprint] : identity.fingerprints)
    inputs[name] = fmt::format("{:016x}", fingerprint);
  return {{"format", run_folder_version},
          {"settings", identity.settings.entries()},
          {"inputs", inputs},
          {"command", identity.command}};
}

Options::Entries without(Options::Entries settings, std::string_view key) {
  std::erase_if(settings, [&](const auto& entry) { return entry.first == key; });
  return settings;
}

// More rounds only go on from where fewer ended. Release 1 stored self-tuning only when it was off.
Options::Entries binding_settings(const Options::Entries& settings) {
  return without(without(settings, "rounds"), "self-tuning");
}

Options::Entries given_settings(Options::Entries command) {
  std::erase_if(command, [](const auto& entry) { return !is_setting(entry.first); });
  return binding_settings(command);
}

}  // namespace

int release_of_run(const Runtime& runtime, const std::string& run_dir) {
  for (const std::string& folder : {run_dir, fmt::format("{}/{}1", run_dir, trial_prefix)}) {
    const std::string path = folder + "/" + run_file::identity;
    if (!path_exists(path)) continue;
    const Json stored = Json::parse(read_file(runtime, path), nullptr, false);
    if (!stored.contains("inputs")) break;
    return !stored.at("inputs").contains(learned_words_key)    ? 1
           : stored.at("inputs").contains(found_sentences_key) ? 0
                                                               : 2;
  }
  return 0;
}

RunFolder::RunFolder(Runtime runtime, std::string path, const RunIdentity& identity, bool resume)
    : runtime_(std::move(runtime)),
      path_(std::move(path)),
      lock_(lock_folder(path_)),
      held_run_(has(run_file::identity) && has(run_file::checkpoint)) {
  if (held_run_ &&
      (!resume || (identity.is_planned_anew && !changed_input(identity).empty() && is_of_release_2()))) {
    if (changed_input(identity).empty()) {
      fail(Fault::input,
           "{} already holds a run on this input. Add --resume to go on with it, or give another "
           "--run-dir to try other options.",
           path_);
    }
    set_run_aside();
    held_run_ = false;
  }
  if (!held_run_) {
    check_vacant();
  } else if (!check_identity(identity)) {
    for (const char* name : run_file::results) os::remove(path_of(name));
  }
  std::error_code ignored;
  for (const std::string& name : list_folder(path_, ignored)) {
    if (name.starts_with(".cotag-") && name.ends_with(".part")) remove_all(path_of(name));
  }
  write(run_file::identity, dump(identity_json(identity), 1) + "\n");
}

bool RunFolder::has(const char* name) const { return path_exists(path_of(name)); }

bool RunFolder::is_of_release_2() const {
  return Json::parse(read_file(runtime_, path_of(run_file::identity))).at("format") == 2;
}

// A run that ended before round 0 left only its identity.
void RunFolder::check_vacant() const {
  const auto refuse = [&](const char* name) {
    fail(Fault::input, "{} has a file {} that the run would overwrite. Give another --run-dir.", path_, name);
  };
  for (const char* name : run_file::results) {
    if (has(name)) refuse(name);
  }
  if (has(run_file::added)) refuse(run_file::added);
  if (!has(run_file::identity)) return;
  const Json stored = Json::parse(read_file(runtime_, path_of(run_file::identity)), nullptr, false);
  if (!stored.contains("format") || !stored.contains("inputs")) refuse(run_file::identity);
}

// The earlier run is whole in its new place before it leaves the old one, so a kill loses nothing.
void RunFolder::set_run_aside() const {
  const auto check = [&](std::error_code error) {
    if (error)
      fail(Fault::system, "cannot keep the earlier run of {}: {}. Give another --run-dir.", path_,
           error.message());
  };
  uint32_t number = 1;
  std::error_code ignored;
  for (const std::string& name : list_folder(path_, ignored))
    number = std::max(number, earlier_number(name) + 1);
  const std::string kept = path_of(earlier_prefix + std::to_string(number));
  const std::string unfinished = path_of(".cotag-earlier.part");
  remove_all(unfinished);
  check(make_folders(unfinished));
  for (const char* name : run_file::all) {
    if (has(name)) write_file(runtime_, unfinished + "/" + name, read_file(runtime_, path_of(name)));
  }
  check(os::rename(unfinished, kept));
  for (const char* name : run_file::results) os::remove(path_of(name));
  os::remove(path_of(run_file::added));
  runtime_.note(fmt::format("the input has changed, so the run that was in {} is kept in {}", path_, kept));
}

std::string RunFolder::changed_input(const RunIdentity& identity) const try {
  const Json stored = Json::parse(read_file(runtime_, path_of(run_file::identity)));
  if (stored.at("format").get<uint32_t>() > run_folder_version)
    fail(Fault::input, "{} is of a newer format than this cotag reads. Upgrade cotag.", path_);
  const Json now = identity_json(identity);
  for (const auto& input : stored.at("inputs").items()) {
    if (now["inputs"].value(input.key(), Json()) != input.value()) return input.key();
  }
  return "";
} catch (const Json::exception&) {
  fail(Fault::input, "{} is damaged. Start again with another --run-dir.", path_of(run_file::identity));
}

bool RunFolder::check_identity(const RunIdentity& identity) const {
  if (const std::string input = changed_input(identity); !input.empty()) {
    fail(Fault::input,
         "cannot resume {}: the --{} input has changed. Give the same input, or leave out --resume to start a "
         "new run "
         "and keep that one.",
         path_, input);
  }
  try {
    const Json stored = Json::parse(read_file(runtime_, path_of(run_file::identity)));
    const auto then = stored.at("settings").get<Options::Entries>();
    if (binding_settings(then) == binding_settings(identity.settings.entries())) return true;
    // A run of no rounds has no settings of the loop to keep. Its training is done again, as they bear on it.
    Settings no_rounds = identity.settings;
    no_rounds.rounds = 0;
    if (without(binding_settings(then), "method") == without(binding_settings(no_rounds.entries()), "method"))
      return false;
    // The same options may have had other defaults in the release that began the run.
    if (given_settings(stored.at("command").get<Options::Entries>()) == given_settings(identity.command))
      return true;
    fail(Fault::input,
         "cannot resume {}: the settings have changed.\n  then: {}\n  now:  {}\nGive the same, or another "
         "--run-dir.",
         path_, as_flags(then), as_flags(identity.settings.entries()));
  } catch (const Json::exception&) {
    fail(Fault::input, "{} is damaged. Start again with another --run-dir.", path_of(run_file::identity));
  }
}

std::optional<Checkpoint> RunFolder::load_checkpoint() const {
  const std::string path = path_of(run_file::checkpoint);
  if (!path_exists(path)) return std::nullopt;
  const std::string bytes = read_file(runtime_, path);
  sdk::PayloadReader in(unseal(checkpoint_kind, bytes, path));
  Checkpoint checkpoint;
  checkpoint.model = in.get_text();
  checkpoint.journal = parse_journal(runtime_, in.get_text(), path);
  checkpoint.state.round = in.get<uint32_t>();
  checkpoint.state.position = in.get<uint32_t>();
  for (auto left = in.get<uint32_t>(); left > 0; --left) {
    LoopState::Taught& taught = checkpoint.state.taught.emplace_back();
    taught.sentences = in.get_vector<uint32_t>();
    taught.tags = in.get_vector<Tag>();
    if (version_of(bytes) >= 2) taught.soft_tags = in.get_vector<float>();
  }
  if (version_of(bytes) >= 3) checkpoint.additions = in.get<uint32_t>();
  in.finish();
  return checkpoint;
}

std::vector<std::string> RunFolder::load_additions() const {
  std::vector<std::string> lines =
      split(has(run_file::added) ? read_file(runtime_, path_of(run_file::added)) : "", '\n');
  std::erase_if(lines, [](const std::string& line) { return trim(line).empty(); });
  return lines;
}

void RunFolder::save(const Checkpoint& checkpoint) const {
  const std::string journal = journal_text(checkpoint.journal);
  sdk::PayloadWriter out;
  out.put(checkpoint.model);
  out.put(journal);
  out.put(checkpoint.state.round);
  out.put(checkpoint.state.position);
  out.put(static_cast<uint32_t>(checkpoint.state.taught.size()));
  for (const LoopState::Taught& taught : checkpoint.state.taught) {
    out.put(taught.sentences);
    out.put(taught.tags);
    out.put(taught.soft_tags);
  }
  out.put(checkpoint.additions);
  write(run_file::checkpoint, seal(checkpoint_kind, out.take()));
  write(run_file::journal, journal);
}

void RunFolder::write(const std::string& name, std::string_view bytes) const {
  write_file(runtime_, path_of(name), bytes);
}

}  // namespace cotag
