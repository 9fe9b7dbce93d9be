#include "engine/learning/pool_vectors.hpp"

#include "engine/base/error.hpp"
#include "engine/base/output.hpp"
#include "engine/base/strings.hpp"
#include "engine/vectors/induction.hpp"
#include "engine/vectors/vector_file.hpp"

namespace cotag {

std::shared_ptr<const WordVectors> make_vectors(const Runtime& runtime, const Material& material,
                                                const VectorSources& sources, uint32_t dimensions) {
  constexpr uint32_t file_dimensions = 128;

  const bool draws = dimensions > 0 && (!material.pool.empty() || !sources.counts_path.empty());
  if (!draws && sources.vectors_path.empty()) return nullptr;

  ContextCounts counts =
      sources.counts_path.empty()
          ? ContextCounts::count(runtime, material.pool)
          : ContextCounts::load(runtime, read_file(runtime, sources.counts_path), sources.counts_path);
  if (draws && counts.token_count() < fewest_useful_tokens) {
    runtime.warn(fmt::format("the pool has only {}, which is too small to help much. Aim for 100,000 or more.",
                             counted(counts.token_count(), "token")));
  }
  // Words outside the pool must occur in training, or the tagger never learns how far to trust a vector from
  // spelling. So the seed's text counts only where it adds much.
  Corpus others =
      material.seed.token_count() > counts.token_count() / 4 ? material.seed : material.seed.sibling();
  others.append(material.noisy);
  others.append(material.target);
  counts.merge(runtime, ContextCounts::count(runtime, others));

  if (sources.vectors_path.empty())
    return std::make_shared<const WordVectors>(induce_vectors(runtime, counts, dimensions));
  WordVectors given = read_vector_file(runtime, sources.vectors_path, counts.words(), file_dimensions);
  if (draws) given = join_vectors(runtime, induce_vectors(runtime, counts, dimensions), given);
  return std::make_shared<const WordVectors>(std::move(given));
}

}  // namespace cotag
