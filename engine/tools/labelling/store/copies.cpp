#include "engine/tools/labelling/store/copies.hpp"

#include <algorithm>

#include "engine/core/base/error.hpp"
#include "engine/tools/labelling/store/own_file.hpp"

namespace cotag::labelling {

Options::Entries entries_of(const ReadOptions& how) {
  Options::Entries entries{{"format", how.format},
                           {"encoding", how.encoding},
                           {"tiers", how.tiers},
                           {"elements", how.elements},
                           {"skip-elements", how.skipped_elements}};
  if (how.tokenization != Tokenization::detect)
    entries.emplace_back("text", how.tokenization == Tokenization::raw ? "raw" : "tokenized");
  if (how.presegmented) entries.emplace_back("sentences", "given");
  if (how.expect == Expect::text) entries.emplace_back("rules", "3");
  std::erase_if(entries, [](const auto& entry) { return entry.second.empty(); });
  return entries;
}

ReadOptions reading_of(const KeptFile& file) {
  ReadOptions how{.expect = Expect::text, .keep_source = true};
  for (const auto& [key, value] : file.reading) {
    if (key == "format") how.format = value;
    if (key == "encoding") how.encoding = value;
    if (key == "tiers") how.tiers = value;
    if (key == "elements") how.elements = value;
    if (key == "skip-elements") how.skipped_elements = value;
    if (key == "sentences") how.presegmented = true;
    if (key == "text") how.tokenization = value == "raw" ? Tokenization::raw : Tokenization::tokenized;
  }
  return how;
}

std::string entry_of(const KeptFile& file, std::string_view key) {
  const auto found = std::ranges::find_if(file.reading, [&](const auto& each) { return each.first == key; });
  return found == file.reading.end() ? "" : found->second;
}

bool is_intact(const Runtime& runtime, const Store& store, const KeptFile& file) {
  try {
    return GivenFile(runtime.silent(), store.path_of(file.path)).sum() == file.checksum;
  } catch (const Error&) {
    runtime.stop_if_cancelled();
    return false;
  }
}

void read_copy(const Runtime& runtime, const Store& store, const KeptFile& file,
               const std::function<void(const std::string& path)>& read) {
  const std::string path = store.path_of(file.path);
  if (is_intact(runtime, store, file)) return read(path);
  const char* fate = "is not as it was given, and is read as it is now";
  try {
    read(path);
  } catch (const Error&) {
    runtime.stop_if_cancelled();
    fate = "is gone or cannot be read, and is left out";
  }
  runtime.warn(
      fmt::format("{} {}. To put it back, give the same file again with --{}.", path, fate, file.role));
}

void mend_copy(const Runtime& runtime, const Store& store, const KeptFile& file, const GivenFile& original) {
  if (is_intact(runtime, store, file)) return;
  const std::string path = store.path_of(file.path);
  if (os::identity_of(path))
    runtime.warn(fmt::format("{} had been changed, and is now {}.", path, set_aside(path, "changed")));
  original.copy_to(path);
}

}  // namespace cotag::labelling
