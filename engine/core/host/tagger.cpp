#include "engine/core/host/tagger.hpp"

#include <algorithm>

#include "engine/core/host/analyser.hpp"
#include "engine/core/host/services.hpp"

namespace cotag {
namespace {

// The labelled sentences as this plugin can take them: whole, or cut at the words that have no tag.
class Teachable {
 public:
  Teachable(const Corpus& corpus, const Setup& setup) : view_(corpus.view()) {
    if (setup.plugin().has(COTAG_EXTENSION_PARTIAL) || corpus.tagged_count() == corpus.token_count()) return;
    for (uint32_t sentence = 0; sentence < view_.size(); ++sentence) {
      for (uint32_t at = 0; at <= view_.length(sentence); ++at) {
        if (at < view_.length(sentence) && view_.tags(sentence)[at] != no_tag) {
          words_.push_back(view_.words(sentence)[at]);
          tags_.push_back(view_.tags(sentence)[at]);
        } else if (words_.size() > starts_.back()) {
          setup.tagset().mend(std::span(tags_).subspan(starts_.back()));
          starts_.push_back(static_cast<uint32_t>(words_.size()));
          weights_.push_back(view_.weight(sentence));
          origins_.push_back(view_.origin(sentence));
        }
      }
    }
    view_ = cotag_sentences{sizeof(cotag_sentences),
                            view_.raw().words,
                            static_cast<uint32_t>(weights_.size()),
                            0,
                            starts_.data(),
                            nullptr,
                            words_.data(),
                            tags_.data(),
                            weights_.data(),
                            origins_.data()};
  }

  const cotag_sentences* raw() const { return &view_.raw(); }

 private:
  Sentences view_;
  std::vector<uint32_t> starts_{0};
  std::vector<WordId> words_;
  std::vector<Tag> tags_;
  std::vector<float> weights_;
  std::vector<uint8_t> origins_;
};

// For each labelled sentence, its rows or null. Empty when the plugin is to get none.
std::vector<const float*> soft_tags_by_sentence(const Lesson& lesson, const Setup& setup) {
  if (lesson.soft_tags.empty() || !setup.plugin().has(COTAG_EXTENSION_SOFT_TAGS) ||
      !setup.plugin().has(COTAG_EXTENSION_PARTIAL))
    return {};
  const Sentences text = lesson.labelled->view();
  const size_t width = setup.tagset().size();
  const size_t first = text.token_count() - lesson.soft_tags.size() / width;
  std::vector<const float*> rows(text.size());
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    if (text.start(sentence) >= first)
      rows[sentence] = &lesson.soft_tags[(text.start(sentence) - first) * width];
  }
  return rows;
}

}  // namespace

void require_extension(const Plugin& plugin, std::string_view extension, std::string_view needed_by) {
  if (plugin.has(extension)) return;
  fail(Fault::usage,
       "{} needs a tagger with the extension {}, which '{}' lacks. Choose another: `cotag plugins` lists what "
       "each has.",
       needed_by, extension, plugin.name());
}

// The deleter holds the setup, and with it the library.
Tagger::Tagger(const std::shared_ptr<const Setup>& setup, void* model)
    : setup_(setup), model_(model, [setup](void* owned) { setup->plugin().tagger().destroy(owned); }) {}

template <class Table>
const Table& Tagger::extension(const char* name) const {
  require_extension(plugin(), name, "this");
  return *static_cast<const Table*>(plugin().find_extension(name)->table);
}

template <class Function>
Tagger Tagger::learn(const Runtime& runtime, const std::shared_ptr<const Setup>& setup, const Lesson& lesson,
                     const Function& function) {
  if (lesson.labelled->tagged_count() == 0)
    fail(Fault::input, "there is no tagged word to learn from. Give a seed.");
  const Teachable labelled(*lesson.labelled, *setup);
  const OptionalView pool(lesson.pool);
  const OptionalView lexicon(lesson.lexicon);
  const std::vector<const float*> soft_tags = soft_tags_by_sentence(lesson, *setup);
  const cotag_training training{
      .size = sizeof training,
      .random_seed = lesson.random_seed,
      .labelled = labelled.raw(),
      .pool = pool.raw(),
      .lexicon = lexicon.raw(),
      .previous = lesson.previous == nullptr ? nullptr : lesson.previous->model_.get(),
      .soft_tags = soft_tags.empty() ? nullptr : soft_tags.data(),
      .folder = lesson.folder.empty() ? nullptr : lesson.folder.c_str()};
  Services services(runtime, setup->plugin());
  void* model = nullptr;
  services.check(function(services.host(), setup->raw(), &training, &model));
  return {setup, model};
}

Tagger Tagger::train(const Runtime& runtime, const std::shared_ptr<const Setup>& setup, const Lesson& lesson) {
  if (!analyses_words(*setup)) return learn(runtime, setup, lesson, setup->plugin().tagger().train);
  return learn(runtime, setup, lesson, [&](auto* host, auto* /*setup*/, auto* training, void** model) {
    return train_analyser(host, *setup, *training, lesson, model);
  });
}

Tagger Tagger::reestimate(const Runtime& runtime, Lesson lesson, double pool_weight) const {
  const auto& table = extension<cotag_reestimate_table>(COTAG_EXTENSION_REESTIMATE);
  lesson.previous = this;
  return learn(runtime, setup_, lesson, [&](auto* host, auto* setup, auto* training, void** model) {
    return table.reestimate(host, setup, training, pool_weight, model);
  });
}

Tagger Tagger::load(const Runtime& runtime, const std::shared_ptr<const Setup>& setup, std::string_view payload,
                    uint32_t version) {
  Services services(runtime, setup->plugin());
  void* model = nullptr;
  services.check(setup->plugin().tagger().load(services.host(), setup->raw(), payload.data(), payload.size(),
                                               version, &model),
                 Fault::input);
  return {setup, model};
}

std::string Tagger::save(const Runtime& runtime) const {
  struct Target {
    Services services;
    std::string payload;
  } target{{runtime, plugin()}, {}};
  const cotag_sink sink{
      sizeof sink, &target, [](const cotag_sink* self, const void* bytes, size_t count) {
        auto& to = *static_cast<Target*>(self->state);
        return to.services.barrier([&] { to.payload.append(static_cast<const char*>(bytes), count); });
      }};
  target.services.check(plugin().tagger().save(target.services.host(), model_.get(), &sink));
  return std::move(target.payload);
}

Memo Tagger::new_memo(const Runtime& runtime) const {
  if (!plugin().has(COTAG_EXTENSION_MEMO)) return nullptr;
  const auto& table = extension<cotag_memo_table>(COTAG_EXTENSION_MEMO);
  Services services(runtime, plugin());
  void* memo = nullptr;
  services.check(table.create(services.host(), model_.get(), &memo));
  return {memo, [&table, kept_alive = model_](void* owned) { table.destroy(owned); }};
}

template <class Function, class... Outputs>
void Tagger::decode(const Runtime& runtime, const Batch& batch, Function function, Outputs... outputs) const {
  if (batch.text.size() == 0) return;
  const Tag* held = plugin().has(COTAG_EXTENSION_CONSTRAINED) ? batch.held : nullptr;
  const cotag_batch raw{sizeof raw, &batch.text.raw(), held, batch.memo};
  Services services(runtime, plugin());
  services.check(function(services.host(), model_.get(), &raw, outputs...));
}

void Tagger::settle(const Batch& batch, std::span<Tag> tags, uint32_t sentence) const {
  if (*std::max_element(tags.begin(), tags.end()) >= tagset().size()) {
    fail(Fault::plugin,
         "the tagger '{}' gave a tag that is not in the tagset. Run `cotag plugins --verify` on it.",
         plugin().name());
  }
  for (size_t at = 0; batch.held != nullptr && at < tags.size(); ++at) {
    if (const Tag held = batch.text.part(batch.held, sentence)[at]; held != no_tag) tags[at] = held;
  }
  tagset().mend(tags);
}

void Tagger::settle(const Batch& batch, std::vector<Tag>& tags) const {
  for (uint32_t sentence = 0; sentence < batch.text.size(); ++sentence) {
    settle(batch, batch.text.part(tags.data(), sentence), sentence);
  }
}

std::vector<Tag> Tagger::tag(const Runtime& runtime, const Batch& batch) const {
  std::vector<Tag> tags(batch.text.token_count(), no_tag);
  decode(runtime, batch, plugin().tagger().tag, tags.data());
  settle(batch, tags);
  return tags;
}

sdk::Scored Tagger::score(const Runtime& runtime, const Batch& batch) const {
  sdk::Scored scored(batch.text);
  decode(runtime, batch, extension<cotag_scores_table>(COTAG_EXTENSION_SCORES).score, scored.tags.data(),
         scored.scores.data());
  settle(batch, scored.tags);
  return scored;
}

std::vector<float> Tagger::marginals(const Runtime& runtime, const Batch& batch) const {
  std::vector<float> probabilities(size_t{batch.text.token_count()} * tagset().size());
  decode(runtime, batch, extension<cotag_marginals_table>(COTAG_EXTENSION_MARGINALS).marginals,
         probabilities.data());
  return probabilities;
}

sdk::NBest Tagger::nbest(const Runtime& runtime, const Batch& batch, uint32_t n) const {
  sdk::NBest best(batch.text, n);
  decode(runtime, batch, extension<cotag_nbest_table>(COTAG_EXTENSION_NBEST).nbest, n, best.tags.data(),
         best.scores.data());
  for (uint32_t sentence = 0; sentence < batch.text.size(); ++sentence) {
    for (uint32_t rank = 0; rank < n && (rank == 0 || best.has(sentence, rank)); ++rank) {
      settle(batch, batch.text.part(best.tags.data() + size_t{rank} * batch.text.token_count(), sentence),
             sentence);
    }
  }
  return best;
}

Tagger Tagger::clone(const Runtime& runtime) const {
  Services services(runtime, plugin());
  void* copy = nullptr;
  services.check(
      extension<cotag_update_table>(COTAG_EXTENSION_UPDATE).copy(services.host(), model_.get(), &copy));
  return {setup_, copy};
}

template <class Function>
void Tagger::change(const Runtime& runtime, const Corpus& sentences, Function function) {
  if (sentences.tagged_count() == 0) return;
  const Teachable labelled(sentences, *setup_);
  Services services(runtime, plugin());
  services.check(function(services.host(), model_.get(), labelled.raw()));
}

void Tagger::add(const Runtime& runtime, const Corpus& sentences) {
  change(runtime, sentences, extension<cotag_update_table>(COTAG_EXTENSION_UPDATE).add);
}

void Tagger::undo(const Runtime& runtime, const Corpus& sentences) {
  change(runtime, sentences, extension<cotag_update_table>(COTAG_EXTENSION_UPDATE).undo);
}

}  // namespace cotag
