// Hard words in their sentences.
#include "engine/core/base/strings.hpp"
#include "engine/tools/report/sections.hpp"

namespace cotag::report {
namespace {

Html example_item(const HardWord::Example& example) {
  Html tags;
  for (const HardWord::Opinion& opinion : example.opinions) {
    tags += opinion.probability
                ? html("<span><b>{}</b> {:.0f}%</span> ", name(opinion.tag), *opinion.probability)
                : html("<span>{} <b>{}</b></span> ", name(opinion.by), name(opinion.tag));
  }
  if (example.line > 0) tags += html("<span class='place'>line {}</span>", example.line);
  const char* direction = runs_right_to_left(example.before + example.word + example.after) ? "rtl" : "ltr";
  return html(
      "<li><p class='sentence' lang='' dir='{}'>{} <mark>{}</mark> {}</p><p class='opinions'>{}</p></li>\n",
      direction, example.before, example.word, example.after, tags);
}

Html card(const HardWord& word) {
  Html examples;
  for (const HardWord::Example& example : word.examples) examples += example_item(example);
  return html("<article><header><h3 lang=''>{}</h3>{}<span>{} of {}</span></header><ul>{}</ul></article>\n",
              name(word.word), word.in_seed ? Html() : html("<span class='badge'>not in the seed</span>"),
              with_commas(word.count), counted(word.occurrences, "time"), examples);
}

Html cards(const HardWords& found) {
  const size_t shown = std::min<size_t>(found.words.size(), 6);
  const auto part = [&](size_t begin, size_t end) {
    Html drawn;
    for (size_t at = begin; at < end; ++at) drawn += card(found.words[at]);
    return drawn.empty() ? drawn : html("<div class='cards'>{}</div>\n", drawn);
  };
  if (shown == 0) return html("<p>There are none.</p>");
  return html("{}{}", part(0, shown),
              folded(html("{} more", found.words.size() - shown), part(shown, found.words.size())));
}

std::string share(const HardWords& found) {
  return fmt::format("{} of {}", with_commas(found.count), counted(found.tokens, "token"));
}

}  // namespace

Html words_sections(const Findings& findings) {
  Html sections;
  if (const auto& wrong = findings.wrong) {
    sections += section(
        "Words most often wrong",
        html("{} is wrong on {} of dev. Where the gold tag is at fault, mend the sentence at that line.",
             name(findings.tagger), share(*wrong)),
        cards(*wrong));
  }
  if (const auto& disagreed = findings.disagreed) {
    sections += section("Words most often disagreed on",
                        html("The taggers differ on {} in a sample of the pool.", share(*disagreed)),
                        cards(*disagreed));
  }
  if (const auto& unsure = findings.unsure) {
    sections += section("Words it is least sure of",
                        html("{} gives its best tag less than {}% on {} in a sample of the pool.",
                             name(findings.tagger), sure_probability, share(*unsure)),
                        cards(*unsure));
  }
  return sections;
}

}  // namespace cotag::report
