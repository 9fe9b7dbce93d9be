// Files that have a structure of their own, and must not pass for prose.
#include <array>

#include "engine/core/text/look.hpp"
#include "engine/formats/detect/profile.hpp"

namespace cotag {
namespace {

struct Signature {
  std::string_view start;  // of one of the first lines
  std::string_view name;
};

constexpr std::array<Signature, 14> signatures{{
    {"[Script Info]", "SubStation Alpha subtitles"},
    {"\\documentclass", "LaTeX"},
    {"\\begin{document}", "LaTeX"},
    {"@article{", "BibTeX"},
    {"@book{", "BibTeX"},
    {"@inproceedings{", "BibTeX"},
    {"msgid \"", "a gettext catalogue"},
    {"BEGIN:V", "a calendar or an address book"},
    {"@relation ", "ARFF"},
    {"@prefix ", "RDF"},
    {"File type = \"oo", "a file of Praat that is no TextGrid"},
    {"CREATE TABLE ", "SQL"},
    {"MIME-Version:", "mail or a saved web page"},
    {"\"<", "the output of Constraint Grammar"},
}};

// Their elements have the names that running text has elsewhere.
constexpr std::array<Signature, 9> roots{{
    {"tmx", "a translation memory"},
    {"xliff", "XLIFF"},
    {"FoLiA", "FoLiA"},
    {"Trans", "a file of Transcriber"},
    {"basic-transcription", "a file of EXMARaLDA"},
    {"xmi:XMI", "UIMA's XMI"},
    {"mediawiki", "a dump of a wiki"},
    {"tt", "TTML subtitles"},
    {"w:document", "a part of a Word file"},
}};

// Such as `name = value`, `{`, a comment of a program or a line that starts with a time.
bool looks_like_syntax(std::string_view line) {
  const auto words = split_at_blanks(line, 3);
  const std::string_view first = words[0];
  const bool sets = (words.size() > 1 && words[1] == "=") ||
                    (has(first.substr(1), '=') && words.size() == 1 && is_letter(first[0]));
  const bool is_time = std::ranges::count(first, ':') > 0 &&
                       std::ranges::count_if(first.substr(0, 12), is_digit) >= 4 && !is_letter(first[0]);
  const bool is_key = first.size() > 1 && first.back() == ':' && is_lower(first[0]);
  return sets || is_time || is_key || has("\\%{}|^", first[0]) || line.back() == '{';
}

}  // namespace

void refuse_foreign_formats(const Input& input) {
  constexpr size_t first_lines = 12;
  const std::string_view root = xml_root(input);
  for (const Signature& each : roots) {
    if (root == each.start)
      input.refuse(1,
                   "this is {}, which cotag does not know. Export its text, or name the elements that have it "
                   "with --elements.",
                   each.name);
  }
  for (size_t index = 0; index < std::min(first_lines, input.sample.size()); ++index) {
    const std::string_view line = input.sample[index];
    for (const Signature& each : signatures) {
      if (line.starts_with(each.start) && (each.start != "\"<" || line.ends_with(">\"")))
        input.refuse(
            static_cast<uint32_t>(index + 1),
            "this is {}, which cotag does not read. Export its text. --format text reads all of it as words.",
            each.name);
    }
  }
}

void warn_of_syntax(const Profile& profile) {
  constexpr double least_syntax = 0.3;
  const auto& lines = profile.filled_lines;
  if (lines.size() < fewest_telling_rows || share_of(lines, looks_like_syntax) < least_syntax) return;
  const auto first = std::ranges::find_if(
      profile.lines, [](std::string_view line) { return !line.empty() && looks_like_syntax(line); });
  profile.input.flaw(static_cast<uint32_t>(first - profile.lines.begin() + 1),
                     fmt::format("lines such as {} look like a structure that cotag does not know, and are "
                                 "read as words. Take out what is no text, or give --format text.",
                                 shown(*first)));
}

}  // namespace cotag
