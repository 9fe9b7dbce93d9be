// Groups the documents of a text by the name candidates that they share.
#include <algorithm>
#include <cotag/sdk/names/query_set.hpp>

#include "engine/core/base/lists.hpp"
#include "engine/learning/adapting/adapt.hpp"

namespace cotag {
namespace {

constexpr uint32_t candidate_ranks = 3;
constexpr double least_saving = 0.5;
constexpr size_t most_links = 8;         // of one document
constexpr size_t most_sentences = 1000;  // of one cluster
// Every pair of documents is compared, so a long text is clustered this many at a time.
constexpr uint32_t window = 2000;

struct Bond {
  double saving;  // in bits: how much lower the cross entropy is than against the whole text
  uint32_t from;
  uint32_t to;
};

std::vector<uint32_t> sentences_of(const Sentences& text, uint32_t document, uint32_t count = 1) {
  return numbers_between(text.document_start(document), text.document_start(document + count));
}

std::vector<Bond> find_bonds(const Runtime& runtime, const Tagger& tagger, const Corpus& corpus) {
  const Sentences text = corpus.view();
  const sdk::NBest best = tagger.nbest(runtime, text, candidate_ranks);
  sdk::QuerySet queries;
  std::vector<sdk::QuerySet::Bag> candidates(text.document_count());
  for (uint32_t document = 0; document < text.document_count(); ++document) {
    runtime.stop_if_cancelled();
    for (const uint32_t sentence : sentences_of(text, document))
      queries.add(text, sentence, best, tagger.tagset().view(), candidates[document]);
  }
  const sdk::DocumentModels models(queries, text);
  std::vector<Bond> bonds;
  for (uint32_t from = 0; from < text.document_count(); ++from) {
    runtime.stop_if_cancelled();
    const double background = models.background_entropy(candidates[from]);
    const std::vector<double> entropies = models.cross_entropies(candidates[from]);
    std::vector<Bond> own;
    for (uint32_t to = 0; to < entropies.size(); ++to) {
      if (to != from && background - entropies[to] > least_saving)
        own.push_back({background - entropies[to], from, to});
    }
    std::ranges::stable_sort(own, std::greater(), &Bond::saving);
    std::copy_n(own.begin(), std::min(own.size(), most_links), std::back_inserter(bonds));
  }
  std::ranges::stable_sort(bonds, std::greater(), &Bond::saving);
  return bonds;
}

// Without names, neighbours are the best guess at what belongs together.
std::vector<Bond> bond_neighbours(uint32_t documents) {
  std::vector<Bond> bonds;
  for (uint32_t document = 1; document < documents; ++document) bonds.push_back({0, document - 1, document});
  return bonds;
}

// Single linkage, the closest pair first, up to a size.
Clusters join_bonded(const Sentences& text, const std::vector<Bond>& bonds) {
  Clusters clusters;
  for (uint32_t document = 0; document < text.document_count(); ++document)
    clusters.push_back(sentences_of(text, document));
  std::vector<uint32_t> joined = numbers_between(0, text.document_count());
  const auto cluster_of = [&](uint32_t document) {
    while (joined[document] != document) document = joined[document] = joined[joined[document]];
    return document;
  };
  for (const Bond& bond : bonds) {
    const uint32_t from = cluster_of(bond.from);
    const uint32_t to = cluster_of(bond.to);
    if (from == to || clusters[from].size() + clusters[to].size() > most_sentences) continue;
    clusters[from].insert(clusters[from].end(), clusters[to].begin(), clusters[to].end());
    clusters[to].clear();
    joined[to] = from;
  }
  std::erase_if(clusters, [](const std::vector<uint32_t>& cluster) { return cluster.empty(); });
  return clusters;
}

}  // namespace

Clusters cluster_documents(const Runtime& runtime, const Tagger& tagger, const Corpus& text) {
  Clusters clusters;
  for (uint32_t first = 0; first < text.view().document_count(); first += window) {
    const std::vector<uint32_t> sentences = sentences_of(text.view(), first, window);
    const Corpus part = text.subset(sentences);
    const std::vector<Bond> bonds = tagger.tagset().are_spans() ? find_bonds(runtime, tagger, part)
                                                                : bond_neighbours(part.view().document_count());
    for (std::vector<uint32_t>& cluster : join_bonded(part.view(), bonds)) {
      for (uint32_t& sentence : cluster) sentence = sentences[sentence];
      std::ranges::sort(cluster);
      clusters.push_back(std::move(cluster));
    }
  }
  return clusters;
}

}  // namespace cotag
