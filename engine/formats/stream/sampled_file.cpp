#include "engine/formats/stream/sampled_file.hpp"

#include "engine/core/base/output.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/stream/folder.hpp"

namespace cotag {
namespace {

constexpr size_t sample_bytes = size_t{64} << 10U;
constexpr size_t sample_lines = 4000;
// A source that is silent for this long is taken to be waiting for an answer.
constexpr int silence_milliseconds = 100;
// As many of those are borne when the first lines leave the format in doubt.
constexpr size_t most_silences = 20;

}  // namespace

SampledFile::SampledFile(const Runtime& runtime, const std::string& name, std::unique_ptr<ByteSource> source,
                         const ReadOptions& options, Remarks& remarks, Wait (*wait_for)(const Input& input))
    : lines(runtime, text_of_office_file(runtime, std::move(source), office), name, options.encoding),
      input{runtime, options, remarks, name, extension_of(name)} {
  if (!options.gives_back.empty()) lines.keep_written();
  for (size_t known = 0, silences = 0;;) {
    const std::string_view text =
        lines.ahead(sample_bytes, known, options.patient ? Lines::forever : silence_milliseconds);
    take_sample(text, sample_bytes);
    input.slow = text.size() < sample_bytes && !lines.ended();
    const Wait wait = input.slow ? wait_for(input) : Wait::no;
    if (wait == Wait::no || (wait == Wait::briefly && ++silences == most_silences)) break;
    known = wait == Wait::forever ? text.size() : 0;
  }
  input.office = office;
  if (!input.office.kind.empty()) input.extension = input.office.is_sheet ? "csv" : "txt";
  if (!input.office.remark.empty()) input.note(input.office.remark, Level::warning);
  // A licence at the top of a file may fill the sample.
  const auto says_nothing = [](std::string_view line) {
    return strip_blanks(line).empty() || line.starts_with('#');
  };
  if (!input.slow && std::ranges::all_of(input.sample, says_nothing)) {
    take_sample(lines.ahead(16 * sample_bytes, 0, Lines::forever), 16 * sample_bytes);
  }
}

void SampledFile::take_sample(std::string_view text, size_t bytes) {
  // The same lines, however much has been read ahead.
  const size_t last_end = text.size() < bytes ? npos : text.rfind('\n', bytes - 1);
  sample_ = last_end != npos && last_end > bytes / 2 ? text.substr(0, last_end + 1) : clipped(text, bytes);
  input.marked = text.starts_with(byte_order_mark);
  input.sample.clear();
  const size_t most_lines = sample_lines * (bytes / sample_bytes);
  for (std::string_view rest = sample_; !rest.empty() && input.sample.size() < most_lines;)
    input.sample.push_back(take_line(rest));
}

bool SampledFile::ready() {
  return input.options.patient || lines.ready(input.slow ? 0 : silence_milliseconds);
}

}  // namespace cotag
