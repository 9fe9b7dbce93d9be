#include "engine/tools/labelling/name_questions.hpp"

#include <algorithm>
#include <cotag/sdk/random.hpp>
#include <cotag/sdk/spelling.hpp>
#include <utility>

#include "engine/core/text/unicode.hpp"
#include "engine/learning/seeds/list_matches.hpp"

namespace cotag {
namespace {

// Words shown on each side of a question: enough for a person, and more than a tagger looks at.
constexpr uint32_t excerpt_context = 3;
// A question takes about three labels. Picking a few too many fills the budget.
constexpr double labels_for_a_pick = 2.5;
// Words that a candidate may reach to each side of its pick.
constexpr uint32_t candidate_reach = 6;
// A neighbour joins a candidate when it is this likely to be in a name. A word too many costs less than half a
// name.
constexpr float joining_probability = 0.25F;

struct WordLook {
  bool is_word = false;  // and no punctuation
  bool capitalized = false;
};

std::vector<WordLook> looks_of(const Sentences& text) {
  sdk::Spelling spelling(unicode());
  std::vector<WordLook> looks(text.type_count());
  for (WordId word = 0; word < looks.size(); ++word) {
    spelling.assign(text.spelling(word));
    looks[word] = {spelling.has(COTAG_CHAR_LETTER | COTAG_CHAR_DIGIT), spelling.capitalized()};
  }
  return looks;
}

// For each word of a corpus of one sentence, whether the tagger or the list may take it for part of a name.
std::vector<bool> likely_names(const Runtime& runtime, const Corpus& sentence, const Tagger* tagger,
                               std::span<const Tag> listed) {
  std::vector<bool> likely(sentence.token_count());
  for (size_t at = 0; at < listed.size(); ++at) likely[at] = listed[at] != no_tag;
  if (tagger == nullptr) return likely;
  const Tagset& tagset = tagger->tagset();
  const Tag outside = tagset.find("O");
  const std::vector<float> marginals = tagger->plugin().has(COTAG_EXTENSION_MARGINALS)
                                           ? tagger->marginals(runtime, sentence.view())
                                           : std::vector<float>();
  for (size_t at = 0; at < likely.size(); ++at) {
    likely[at] = likely[at] || sentence.view().tags()[at] != outside ||
                 (!marginals.empty() && 1 - marginals[at * tagset.size() + outside] >= joining_probability);
  }
  return likely;
}

sdk::Span question_around(uint32_t pick, const std::vector<WordLook>& words, const std::vector<bool>& likely) {
  const auto length = static_cast<uint32_t>(words.size());
  const auto joins = [&](uint32_t at, uint32_t inner) {
    return likely[at] || (words[at].capitalized && words[inner].capitalized);
  };
  sdk::Span span{pick, pick + 1};
  while (span.begin > 0 && pick - span.begin < candidate_reach && joins(span.begin - 1, span.begin))
    --span.begin;
  while (span.end < length && span.end - pick <= candidate_reach && joins(span.end, span.end - 1)) ++span.end;
  if (span.begin > 0 && words[span.begin - 1].is_word) --span.begin;
  if (span.end < length && words[span.end].is_word) ++span.end;
  return span;
}

std::vector<Tag> matches_in(const Runtime& runtime, const Corpus& text, const Corpus* lexicon) {
  if (lexicon == nullptr) return {};
  Corpus list = lexicon->detached();
  Corpus same_ids = list.sibling();
  same_ids.append(text);
  return listed_tags(runtime, list.view(), same_ids.view(), false);
}

}  // namespace

void ask_about_names(const Runtime& runtime, std::vector<Selector>& chain, Choice choice, const Corpus* lexicon,
                     std::vector<Asked>& questions) {
  const Sentences text = choice.cache->view();
  const std::vector<WordLook> looks = looks_of(text);
  const std::vector<uint8_t> open = choice.keep_words;
  for (uint32_t token = 0; token < text.token_count(); ++token) {
    if (!looks[text.words()[token]].is_word) choice.keep_words[token] = 0;
  }
  const uint32_t budget = choice.budget;
  uint32_t left = budget;
  choice.budget = static_cast<uint32_t>(budget / labels_for_a_pick) + 1;
  run_chain(runtime, chain, choice);

  std::vector<uint32_t> picked = choice.kept();
  std::erase_if(picked, [&](uint32_t sentence) {
    const std::span<const uint8_t> own = text.part(std::as_const(choice.keep_words).data(), sentence);
    return std::find(own.begin(), own.end(), 1) == own.end();
  });
  // So that those left out for want of budget are not always the pool's last.
  sdk::Random(choice.random_seed).shuffle(picked);
  const Corpus chosen = choice.cache->subset(picked);
  const std::vector<Tag> listed = matches_in(runtime, chosen, lexicon);
  for (uint32_t index = 0; index < picked.size(); ++index) {
    const uint32_t start = text.start(picked[index]);
    std::vector<WordLook> words;
    for (const WordId word : text.words(picked[index])) words.push_back(looks[word]);
    const std::vector<bool> likely =
        likely_names(runtime, chosen.subset({&index, 1}), choice.teacher,
                     listed.empty() ? std::span<const Tag>() : chosen.view().part(listed.data(), index));
    for (uint32_t pick = 0; pick < words.size(); ++pick) {
      if (choice.keep_words[start + pick] == 0) continue;
      const sdk::Span span = question_around(pick, words, likely);
      std::vector<uint32_t> fresh;
      for (uint32_t token = start + span.begin; token < start + span.end; ++token) {
        if (open[token] != 0 && questions[token] == Asked::no) fresh.push_back(token);
      }
      // A budget too small for any whole name still gets its word.
      if (fresh.size() > budget && left == budget) fresh = {start + pick};
      if (fresh.size() > left) continue;
      for (const uint32_t token : fresh) questions[token] = Asked::chosen;
      left -= static_cast<uint32_t>(fresh.size());
    }
  }
}

std::vector<sdk::Span> excerpts_of(std::span<const Asked> questions) {
  const auto length = static_cast<uint32_t>(questions.size());
  std::vector<sdk::Span> parts;
  for (uint32_t at = 0; at < length; ++at) {
    if (questions[at] == Asked::no) continue;
    const uint32_t begin = at - std::min(at, excerpt_context);
    if (parts.empty() || parts.back().end < begin) parts.push_back({begin});
    parts.back().end = std::min(length, at + 1 + excerpt_context);
  }
  return parts;
}

}  // namespace cotag
