// Opens the files of a word list or a gazetteer.
#include "engine/formats/detect/detect.hpp"
#include "engine/formats/lexicon/lexicon.hpp"
#include "engine/formats/stream/folder.hpp"

namespace cotag {
namespace {

template <class Visit>
void for_each_list(const Runtime& runtime, const std::string& path, ReadOptions options, bool spans,
                   const Visit& visit) {
  options.patient = true;
  options.expect = Expect::anything;
  options.format.clear();
  Remarks remarks;
  for (const std::string& each : input_files(runtime, path)) {
    SampledFile file(runtime, input_name(each), open_bytes(runtime, each), options, remarks, wait_for_evidence);
    visit(file, detect_list_layout(file.input, spans));
  }
}

}  // namespace

Corpus read_lexicon(const Runtime& runtime, const std::string& path, const ReadOptions& options, bool spans,
                    std::string_view sole_type) {
  Corpus lexicon;
  lexicon.set_name(input_name(path));
  for_each_list(runtime, path, options, spans, [&](SampledFile& file, const Layout& layout) {
    read_list(file, layout, spans, sole_type, lexicon);
  });
  if (lexicon.empty()) refuse_empty(lexicon.name(), "entry");
  return lexicon;
}

bool lists_names(const Runtime& runtime, const std::string& path, const ReadOptions& options) {
  bool names = true;
  for_each_list(runtime.silent(), path, options, true,
                [&](SampledFile& /*file*/, const Layout& layout) { names = names && layout.list.lists_names; });
  return names;
}

}  // namespace cotag
