// Turns a C++ class into a tagger plugin. The class has:
//
//   static constexpr const char *name, *summary;   static constexpr uint32_t payload_version;
//   static constexpr std::array<cotag_option, N> options;
//   static Model train(Host, Setup, const Training&);
//   static Model load(Host, Setup, std::string_view payload, uint32_t version);
//   std::string save() const;
//   struct Memo;   // default-constructible: the work done on word types so far
//   void tag(Host, const Batch&, Memo&, Tag* tags) const;
//
// and claims an extension by having its members:
//
//   void score(Host, const Batch&, Memo&, Tag* tags, double* scores) const;
//   void marginals(Host, const Batch&, Memo&, float* probabilities) const;
//   void nbest(Host, const Batch&, Memo&, uint32_t n, Tag* tags, double* scores) const;
//   void add(Host, const Sentences&);  void undo(Host, const Sentences&);  static constexpr bool exact_update;
//   static Model reestimate(Host, Setup, const Training&, double pool_weight);
//   static constexpr std::array markers{COTAG_EXTENSION_CONSTRAINED, ...};   // those without a table
//   static cotag_extension own_extension();   // any other, whose functions may use the adapter's `decode`
#pragma once

#include <cotag/sdk/entry.hpp>
#include <cotag/sdk/host.hpp>
#include <cotag/sdk/options.hpp>
#include <cotag/sdk/sentences.hpp>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace cotag::sdk {

class Training {
 public:
  Training(const cotag_training* raw) : raw_(raw) {}

  uint64_t random_seed() const { return raw_->random_seed; }
  Sentences labelled() const { return *raw_->labelled; }
  std::optional<Sentences> pool() const { return if_present(raw_->pool); }
  std::optional<Sentences> lexicon() const { return if_present(raw_->lexicon); }
  // Null, or for each labelled sentence null or its rows of probabilities.
  const float* const* soft_tags() const {
    return COTAG_HAS_FIELD(cotag_training, raw_, soft_tags) ? raw_->soft_tags : nullptr;
  }
  // Null, or where a slow tagger may keep its work for a run that is resumed.
  const char* folder() const { return COTAG_HAS_FIELD(cotag_training, raw_, folder) ? raw_->folder : nullptr; }
  template <class Model>
  const Model* previous() const {
    return static_cast<const Model*>(raw_->previous);
  }

 private:
  const cotag_training* raw_;
};

class Batch : public Sentences {
 public:
  explicit Batch(const Sentences& text, const Tag* held_tags = nullptr) : Sentences(text), held_(held_tags) {}

  // Empty when nothing is held.
  std::span<const Tag> held(uint32_t sentence) const {
    return held_ == nullptr ? std::span<const Tag>() : part(held_, sentence);
  }

 private:
  const Tag* held_;
};

template <class Model>
class TaggerAdapter {
  // Empty after a failed call, which may have left it half changed.
  using Memo = std::optional<typename Model::Memo>;

 public:
  static const cotag_descriptor* descriptor() {
    static const cotag_tagger_table table{sizeof table, Model::payload_version, train, tag, save,
                                          load,         destroy<Model>};
    static const Extensions claimed = extensions();
    static const cotag_descriptor described = describe<Model>(COTAG_KIND_TAGGER, &table, claimed);
    return &described;
  }

  template <auto Method, class... Outputs>
  static int decode(const cotag_host* host, const void* model, const cotag_batch* batch, Outputs... outputs) {
    Memo own;
    Memo& memo = batch->memo != nullptr ? *static_cast<Memo*>(batch->memo) : own;
    const int status = guard(host, [&] {
      if (!memo) memo.emplace();
      (static_cast<const Model*>(model)->*Method)(host, Batch(*batch->sentences, batch->held), *memo,
                                                  outputs...);
    });
    if (status != 0) memo.reset();
    return status;
  }

 private:
  static Extensions extensions() {
    static const cotag_memo_table memo{sizeof memo, create_memo, destroy<Memo>};
    Extensions found = markers_of<Model>();
    found.push_back({COTAG_EXTENSION_MEMO, &memo});
    if constexpr (requires { &Model::score; }) {
      static const cotag_scores_table table{sizeof table, decode<&Model::score>};
      found.push_back({COTAG_EXTENSION_SCORES, &table});
    }
    if constexpr (requires { &Model::marginals; }) {
      static const cotag_marginals_table table{sizeof table, decode<&Model::marginals>};
      found.push_back({COTAG_EXTENSION_MARGINALS, &table});
    }
    if constexpr (requires { &Model::nbest; }) {
      static const cotag_nbest_table table{sizeof table, decode<&Model::nbest>};
      found.push_back({COTAG_EXTENSION_NBEST, &table});
    }
    if constexpr (requires { &Model::undo; }) {
      static const cotag_update_table table{sizeof table, Model::exact_update, copy, change<&Model::add>,
                                            change<&Model::undo>};
      found.push_back({COTAG_EXTENSION_UPDATE, &table});
    }
    if constexpr (requires { &Model::reestimate; }) {
      static const cotag_reestimate_table table{sizeof table, reestimate};
      found.push_back({COTAG_EXTENSION_REESTIMATE, &table});
    }
    if constexpr (requires { Model::own_extension(); }) found.push_back(Model::own_extension());
    return found;
  }

  static int train(const cotag_host* host, const cotag_setup* setup, const cotag_training* training,
                   void** model) {
    return guard(host, [&] { *model = new Model(Model::train(host, setup, training)); });
  }

  static int reestimate(const cotag_host* host, const cotag_setup* setup, const cotag_training* training,
                        double pool_weight, void** model) {
    return guard(host, [&] { *model = new Model(Model::reestimate(host, setup, training, pool_weight)); });
  }

  static int tag(const cotag_host* host, const void* model, const cotag_batch* batch, Tag* tags) {
    return decode<&Model::tag>(host, model, batch, tags);
  }

  static int save(const cotag_host* host, const void* model, const cotag_sink* sink) {
    return guard(host, [&] {
      const std::string payload = static_cast<const Model*>(model)->save();
      check(sink->write(sink, payload.data(), payload.size()));
    });
  }

  static int load(const cotag_host* host, const cotag_setup* setup, const void* bytes, size_t count,
                  uint32_t version, void** model) {
    return guard(host, [&] {
      *model = new Model(Model::load(host, setup, {static_cast<const char*>(bytes), count}, version));
    });
  }

  static int create_memo(const cotag_host* host, const void* /*model*/, void** memo) {
    return guard(host, [&] { *memo = new Memo(); });
  }

  static int copy(const cotag_host* host, const void* model, void** copied) {
    return guard(host, [&] { *copied = new Model(*static_cast<const Model*>(model)); });
  }

  template <auto Method>
  static int change(const cotag_host* host, void* model, const cotag_sentences* sentences) {
    return guard(host, [&] { std::invoke(Method, static_cast<Model*>(model), host, Sentences(*sentences)); });
  }
};

}  // namespace cotag::sdk

// In one source file of the library.
#define COTAG_EXPORT_TAGGER(Model) COTAG_EXPORT_DESCRIPTOR(cotag::sdk::TaggerAdapter<Model>::descriptor())
