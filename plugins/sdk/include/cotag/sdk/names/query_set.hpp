// Name candidates, and the cross entropy of two texts over them (Ji and Grishman 2006, section 5.3).
#pragma once

#include <cmath>
#include <cotag/sdk/predictions.hpp>
#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

namespace cotag::sdk {

// The phrases that some of the n best taggings of a text take for names. The texts that it is used with
// share their word ids.
class QuerySet {
 public:
  // From a candidate to a count or a probability.
  using Bag = std::map<uint32_t, double>;

  // Takes in the candidates of a sentence, and counts each in the bag, once for each place.
  void add(const Sentences& text, uint32_t sentence, const NBest& best, const Tags& tags, Bag& bag) {
    std::set<std::pair<uint32_t, uint32_t>> places;
    for (uint32_t rank = 0; best.has(sentence, rank); ++rank) {
      for (const Span& name : tags.spans(best.sequence(text, sentence, rank)))
        places.emplace(name.begin, name.end);
    }
    for (const std::pair<uint32_t, uint32_t>& place : places) {
      uint32_t node = 0;
      for (uint32_t at = place.first; at < place.second; ++at) {
        node = steps_.try_emplace(step(node, text.words(sentence)[at]), size()).first->second;
        if (node == size()) complete_.push_back(false);
      }
      complete_[node] = true;
      ++bag[node];
    }
  }

  // Candidates are numbered below this.
  uint32_t size() const { return static_cast<uint32_t>(complete_.size()); }

  // How often each candidate stands in a document, whatever its tags.
  Bag occurrences(const Sentences& text, uint32_t document) const {
    Bag bag;
    for (uint32_t sentence = text.document_start(document); sentence < text.document_start(document + 1);
         ++sentence) {
      const std::span<const WordId> words = text.words(sentence);
      for (size_t begin = 0; begin < words.size(); ++begin) {
        uint32_t node = 0;
        for (const WordId word : words.subspan(begin)) {
          const auto found = steps_.find(step(node, word));
          if (found == steps_.end()) break;
          node = found->second;
          if (complete_[node]) ++bag[node];
        }
      }
    }
    return bag;
  }

 private:
  static uint64_t step(uint32_t node, WordId word) { return uint64_t{node} << 32U | word; }

  std::unordered_map<uint64_t, uint32_t> steps_;  // a trie of phrases, whose root is 0
  std::vector<bool> complete_{false};
};

// P(x | d) for each document of a text. The paper leaves open what a candidate that d lacks gets: here d is
// smoothed with `smoothing` words of the whole text.
class DocumentModels {
 public:
  DocumentModels(const QuerySet& queries, const Sentences& text)
      : background_(queries.size(), unseen_count), holders_(queries.size()) {
    for (uint32_t document = 0; document < text.document_count(); ++document) {
      lengths_.push_back(text.start(text.document_start(document + 1)) -
                         text.start(text.document_start(document)));
      for (const auto& [candidate, count] : queries.occurrences(text, document)) {
        holders_[candidate].push_back({document, count});
        background_[candidate] += count;
      }
    }
    for (double& share : background_) share /= text.token_count();
  }

  // In bits: -sum of P(x | query) log2 P(x | d), for each document d.
  std::vector<double> cross_entropies(const QuerySet::Bag& query) const {
    std::vector<double> entropies;
    const double base = background_entropy(query);
    for (const double length : lengths_) entropies.push_back(base + std::log2(1 + length / smoothing));
    const double total = total_of(query);
    for (const auto& [candidate, count] : query) {
      for (const Holder& holder : holders_[candidate])
        entropies[holder.document] -=
            count / total * std::log2(1 + holder.count / (smoothing * background_[candidate]));
    }
    return entropies;
  }

  // The same against the whole text.
  double background_entropy(const QuerySet::Bag& query) const {
    const double total = total_of(query);
    double entropy = 0;
    for (const auto& [candidate, count] : query) entropy -= count / total * std::log2(background_[candidate]);
    return entropy;
  }

 private:
  static constexpr double smoothing = 1000;
  static constexpr double unseen_count = 0.5;

  struct Holder {
    uint32_t document;
    double count;
  };

  static double total_of(const QuerySet::Bag& bag) {
    double total = 0;
    for (const auto& entry : bag) total += entry.second;
    return total;
  }

  std::vector<double> lengths_;
  std::vector<double> background_;
  std::vector<std::vector<Holder>> holders_;
};

}  // namespace cotag::sdk
