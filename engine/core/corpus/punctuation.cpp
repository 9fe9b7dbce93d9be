#include "engine/core/corpus/punctuation.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

// Calls visit(token, name of its own tag) for each tagged punctuation mark.
template <class Visit>
void for_each_mark(const Corpus& corpus, const Visit& visit) {
  const Sentences text = corpus.view();
  sdk::Spelling spelling(unicode());
  for (uint32_t token = 0; token < text.token_count(); ++token) {
    if (text.tags()[token] == no_tag) continue;
    spelling.assign(text.spelling(text.words()[token]));
    if (!spelling.is_all(COTAG_CHAR_PUNCTUATION)) continue;
    visit(token, std::string(corpus.tag_name(token)).append("\t").append(spelling.word()));
  }
}

std::string user_name(std::string_view name) { return std::string(name.substr(0, name.find('\t'))); }

void merge_equal_sequences(const Sentences& text, uint32_t sentence, sdk::NBest& best) {
  std::vector<std::pair<std::vector<Tag>, double>> merged;
  std::map<std::vector<Tag>, size_t> places;
  for (uint32_t rank = 0; best.has(sentence, rank); ++rank) {
    const std::span<const Tag> sequence = best.sequence(text, sentence, rank);
    const double score = best.score(sentence, rank);
    const auto [place, is_new] = places.try_emplace({sequence.begin(), sequence.end()}, merged.size());
    if (is_new) {
      merged.emplace_back(place->first, score);
    } else {
      double& sum = merged[place->second].second;
      sum += std::log1p(std::exp(score - sum));
    }
  }
  std::stable_sort(merged.begin(), merged.end(),
                   [](const auto& a, const auto& b) { return a.second > b.second; });
  merged.resize(best.n, {std::vector<Tag>(text.length(sentence), no_tag), sdk::NBest::absent});
  for (size_t rank = 0; rank < best.n; ++rank) {
    const auto& [tags, score] = merged[rank];
    std::copy(tags.begin(), tags.end(), &best.tags[rank * text.token_count() + text.start(sentence)]);
    best.scores[size_t{sentence} * best.n + rank] = score;
  }
}

}  // namespace

std::vector<std::string> punctuation_tags(const Corpus& labelled) {
  std::map<std::string, uint32_t> counts;
  for_each_mark(labelled, [&](uint32_t, const std::string& name) { ++counts[name]; });
  std::vector<std::string> names;
  for (const auto& [name, count] : counts) {
    if (count > 1) names.push_back(name);
  }
  return names;
}

void split_punctuation(Corpus& corpus, const Tagset& tagset) {
  const std::span<const Tag> old = corpus.view().tags();
  std::vector<Tag> tags(old.begin(), old.end());
  for_each_mark(corpus, [&](uint32_t token, const std::string& name) {
    if (const Tag own = tagset.find(name); own != no_tag) tags[token] = own;
  });
  corpus.set_tags(std::move(tags));
}

UserTags::UserTags(const Tagset& model_tagset) {
  std::vector<std::string> names = model_tagset.names();
  for (std::string& name : names) name = user_name(name);
  tagset_ = Tagset(names);
  for (const std::string& name : names) user_tags_.push_back(tagset_.find(name));
}

void UserTags::restore(std::vector<Tag>& tags) const {
  for (Tag& tag : tags) tag = of(tag);
}

void UserTags::restore(const Sentences& text, sdk::NBest& best) const {
  restore(best.tags);
  for (uint32_t sentence = 0; user_tags_.size() > tagset_.size() && sentence < text.size(); ++sentence) {
    merge_equal_sequences(text, sentence, best);
  }
}

void UserTags::restore(std::vector<float>& marginals) const {
  const size_t width = user_tags_.size();
  if (width == tagset_.size()) return;
  std::vector<float> merged(marginals.size() / width * tagset_.size());
  for (size_t at = 0; at < marginals.size(); ++at) {
    merged[at / width * tagset_.size() + user_tags_[at % width]] += marginals[at];
  }
  marginals = std::move(merged);
}

}  // namespace cotag
