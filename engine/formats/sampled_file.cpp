#include "engine/formats/sampled_file.hpp"

#include "engine/formats/evidence.hpp"
#include "engine/text/characters.hpp"

namespace cotag {
namespace {

constexpr size_t sample_bytes = size_t{64} << 10U;
constexpr size_t sample_lines = 4000;
// A source that is silent for this long is taken to be waiting for an answer.
constexpr int silence_milliseconds = 100;

std::string extension_of(std::string_view path) {
  std::string name = ascii_lower(path.substr(path.rfind('/') + 1));
  for (size_t dot = name.rfind('.'); dot != npos; dot = name.rfind('.')) {
    if (!is_among(name.substr(dot + 1), "gz bz2 xz zst")) return name.substr(dot + 1);
    name.resize(dot);
  }
  return "";
}

// A line that cannot be judged until the rest of its sentence, tree or table has come.
bool starts_a_record(std::string_view line) {
  const auto words = split_at_blanks(line);
  if (words.empty()) return false;
  if (words[0] == "#")
    return words.size() > 1 && (words[1].starts_with("new") || (words.size() > 2 && words[2] == "="));
  if (words.size() == 1 &&
      (is_among(words[0], "[ { ( (ROOT (TOP (S") ||
       std::count_if(line.begin(), line.end(), [](char byte) { return has(",;", byte); }) > 1))
    return true;
  if (has(strip_blanks(line), '\t'))
    return words.size() <= static_cast<size_t>(std::count(line.begin(), line.end(), '\t')) + 1;
  return words[0] == "-DOCSTART-" ||
         (words.size() >= 2 && words.size() <= 4 && is_well_known_tag(words.back()));
}

bool needs_more(const std::vector<std::string_view>& sample) {
  const auto first = std::find_if(sample.begin(), sample.end(),
                                  [](std::string_view line) { return !strip_blanks(line).empty(); });
  if (first == sample.end()) return true;
  const bool only_a_mark = first->starts_with("-DOCSTART-") && sample.end() - first <= 2;
  return sample.size() < 50 && starts_a_record(*first) && (only_a_mark || !strip_blanks(sample.back()).empty());
}

}  // namespace

std::string input_name(const std::string& path) { return path == "-" ? "standard input" : path; }

SampledFile::SampledFile(const Runtime& runtime, const std::string& name, std::unique_ptr<ByteSource> source,
                         const ReadOptions& options, Remarks& remarks)
    : lines(runtime, std::move(source), name, options.encoding),
      input{runtime, options, remarks, name, extension_of(name)} {
  for (size_t known = 0;;) {
    const std::string_view text =
        lines.ahead(sample_bytes, known, options.patient ? Lines::forever : silence_milliseconds);
    take_sample(text, sample_bytes);
    input.slow = text.size() < sample_bytes && !lines.ended();
    if (!input.slow || !needs_more(input.sample)) break;
    known = text.size();
  }
  // A licence at the top of a file may fill the sample.
  const auto says_nothing = [](std::string_view line) {
    return strip_blanks(line).empty() || line.starts_with('#');
  };
  if (!input.slow && std::all_of(input.sample.begin(), input.sample.end(), says_nothing)) {
    take_sample(lines.ahead(16 * sample_bytes, 0, Lines::forever), 16 * sample_bytes);
  }
}

void SampledFile::take_sample(std::string_view text, size_t bytes) {
  // The same lines, however much has been read ahead.
  const size_t last_end = text.size() < bytes ? npos : text.rfind('\n', bytes - 1);
  sample_ = last_end != npos && last_end > bytes / 2 ? text.substr(0, last_end + 1) : clipped(text, bytes);
  input.sample.clear();
  const size_t most_lines = sample_lines * (bytes / sample_bytes);
  for (std::string_view rest = sample_; !rest.empty() && input.sample.size() < most_lines;)
    input.sample.push_back(take_line(rest));
}

bool SampledFile::ready() {
  return input.options.patient || lines.ready(input.slow ? 0 : silence_milliseconds);
}

}  // namespace cotag
