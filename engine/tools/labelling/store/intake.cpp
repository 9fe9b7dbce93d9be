#include "engine/tools/labelling/store/intake.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <unordered_set>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/corpus/untyped_name.hpp"
#include "engine/core/model/envelope.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/splitting/habits.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/lexicon/dictionary.hpp"
#include "engine/formats/lexicon/paradigms.hpp"
#include "engine/formats/stream/sample.hpp"
#include "engine/tools/labelling/store/alignment.hpp"
#include "engine/tools/labelling/store/copies.hpp"

namespace cotag::labelling {
namespace {

class Intake {
 public:
  Intake(const Runtime& runtime, Store& store, const ProjectOptions& given)
      : runtime_(runtime), store_(store), given_(given), before_(store.labels()), layers_(before_->layers) {}

  Texts run() {
    std::vector<Corpus> seeds;
    std::vector<uint64_t> sums;
    LayerChoice wanted = given_.layers;
    wanted.named.insert(wanted.named.begin(), layers_.begin(), layers_.end());
    ReadOptions how = given_.seed_reading;
    how.patient = true;
    how.layers = wanted.names();
    if (contains(how.layers, morpheme_layers[morpheme_line])) how.expect = Expect::anything;
    // A seed that the project has may hold a layer that is only now asked for.
    const bool wants_more = std::ranges::any_of(
        given_.layers.named, [&](const LayerSpec& each) { return find_layer(layers_, each.name) == nullptr; });
    for (const std::string& path : given_.seeds) {
      const GivenFile file(runtime_, path);
      if ((!wants_more && std::ranges::count(before_->seeds, file.sum()) > 0) ||
          !sums_.insert(file.sum()).second)
        continue;
      seeds.push_back(read_all(*file.open(how), path, how.expect, true));
      sums.push_back(file.sum());
    }
    const std::vector<LayerSpec> offered = layers_offered(runtime_, seeds, wanted);
    for (const LayerSpec& named : given_.layers.named) add_named(named, *find_named(offered, named.name));
    for (const LayerSpec& layer : offered) given_.layers.all ? add_layer(layer) : void();
    for (size_t index = 0; index < seeds.size(); ++index) take_seed(seeds[index], sums[index], offered);
    if (!layers_.empty() && !layers_[0].may_be_first()) add_layer({usual_layer(kinds::tags)});
    add_tags_of(before_->answers);
    add_tags_of(seeded_);
    read_pools();
    read_word_lists();
    store();
    return std::move(texts_);
  }

 private:
  // Those with tags come first. Names do only when there are no other tags, or when they were labelled first.
  void add_layer(const LayerSpec& layer) {
    if (LayerTags* own = find_layer(layers_, layer.name)) {
      proposes_ = proposes_ || (own->layout.empty() && !layer.layout.empty());
      if (own->layout.empty()) own->layout = layer.layout;
      return;
    }
    layers_.push_back({layer});
    const auto rank = [](const LayerTags& each) {
      return each.is_closed()       ? known_rank(each.name)
             : each.has_morphemes() ? known_layers.size() + known_rank(each.name)
                                    : 2 * known_layers.size();
    };
    const bool first_stays = before_->count() > 0 || !seeds_.empty();
    std::stable_sort(layers_.begin() + (first_stays ? 1 : 0), layers_.end(),
                     [&](const LayerTags& one, const LayerTags& other) { return rank(one) < rank(other); });
    proposes_ = true;
    if (layer.kind != kinds::morphemes) return;
    for (const MorphemeLine line : {morpheme_line, gloss_line})
      add_layer({std::string(morpheme_layers.at(line)), layer.kind});
  }

  // `offered` is what the seeds have of it. Without them, any name is a layer, but for a slip of a well-known
  // one.
  void add_named(const LayerSpec& named, const LayerSpec& offered) {
    if (!offered.kind.empty()) return add_layer(offered);
    for (const KnownLayer& known : known_layers) {
      if (named.kind.empty() && find_layer(layers_, named.name) == nullptr &&
          edit_distance(named.name, known.name) == 1)
        fail(Fault::usage, "--layers has {0}. Did you mean '{1}'? For a layer of your own, write {2}:tags.",
             shown(named.name), known.name, named.name);
    }
    add_layer({named.name, named.kind.empty() ? std::string(kinds::tags) : named.kind});
  }

  void add_tags_of(const Answers& answers) {
    for (LayerTags& layer : layers_) {
      std::set<std::string> lacking;
      for (const auto& answer : answers) {
        for (const Word& word : answer->words) {
          if (!layer.allows(word.label(layer.name))) lacking.emplace(layer.tag_of(word.label(layer.name)));
        }
      }
      for (const std::string& name : lacking) layer.tags.push_back({name});
      proposes_ = proposes_ || !lacking.empty();
    }
  }

  // That of its column, or else the project's own, if that holds such tags.
  LayerSpec layer_of(const Corpus& seed) const {
    const std::string kind(Tagset(seed.used_tags()).are_spans() ? kinds::spans : kinds::tags);
    const Document& source = *seed.source(0).document;
    for (const std::string& name :
         {source.tags.name, source.tag_heading, layers_.empty() ? "" : layers_[0].name}) {
      const LayerTags* own = find_layer(layers_, name);
      if (own != nullptr ? own->kind == kind : usual_kind(name) == kind) return {name, kind};
    }
    return {usual_layer(kind), kind};
  }

  // Makes a seed's sentence the project's answer to it, with what that lacks. False when it lacks nothing.
  bool fill_stored(Answer& sentence, bool is_copy) {
    const Answer* stored = before_->find(sentence.id);
    if (stored == nullptr) return false;
    if (!stored->has_labels()) return sentence.has_labels() && !is_copy;
    Answer filled = *stored;
    if (!fill_labels(filled, before_->renamed(sentence, 0))) return false;
    for (const LayerTags& layer : layers_) {
      if (layer.has_spans()) filled.settle_spans(layer.name);
    }
    sentence = std::move(filled);
    return true;
  }

  // Its labels of the well-known layers are all kept, for when the project comes to want them.
  void take_seed(const Corpus& seed, uint64_t sum, const std::vector<LayerSpec>& offered) {
    const bool has_tags = seed.tagged_count() > 0 && !is_morpheme_layer(seed.source(0).document->tags.name);
    const LayerSpec layer = has_tags || layers_.empty() ? layer_of(seed) : LayerSpec(layers_[0]);
    if (layers_.empty() || !layers_[0].may_be_first() || given_.layers.all) add_layer(layer);
    for (const LayerSpec& each : offered) {
      if (each.kind == kinds::morphemes && find_layer(layers_, each.name) != nullptr) add_layer(each);
    }
    const Document given = document_of(seed);
    Document settled = given;
    has_tags ? void(settled.tags.name = layer.name) : void(settled.tags = Annotation());
    settled.columns.clear();
    for (const LayerSpec& each : offered) {
      if (!each.kind.empty() && (is_known_layer(each.name) || find_layer(layers_, each.name) != nullptr))
        settled.columns.push_back(labels_of(given, each));
    }
    SeedChange change{sum};
    bool is_used = false;
    size_t known = 0;
    size_t filled = 0;
    for (uint32_t sentence = 0; sentence < seed.size(); ++sentence) {
      Answer answer{Sentence::labelled(settled, sentence), text_id_of(settled, sentence), 0, true};
      try {
        answer.check();
        if (layer.kind == kinds::spans) answer.settle_spans(layer.name);
      } catch (const Error& error) {
        fail(Fault::input, "{}: {}", seed.place(sentence), error.what());
      }
      is_used = is_used || answer.label_count(layers_[0].name) > 0;
      const bool is_known = before_->find(answer.id) != nullptr;
      const bool is_copy = seed_ids_.contains(answer.id);
      while (!seed_ids_.insert(answer.id).second) ++answer.id;
      known += is_known ? 1 : 0;
      if (is_known && !fill_stored(answer, is_copy)) continue;
      filled += is_known ? 1 : 0;
      change.sentences.push_back(std::make_shared<const Answer>(std::move(answer)));
    }
    if (known > 0)
      runtime_.note(fmt::format("{}: the project has {} already, and keeps its own labels. The seed adds to {}",
                                seed.name(), counted(known, "sentence"),
                                filled == 0 ? "none" : with_commas(filled)));
    if (!is_used && known < seed.size() && !has_tags)
      fail(Fault::input, "{} has no label of the layer {}. Give another seed, or its text as --pool.",
           seed.name(), layers_[0].name);
    if (!is_used && known < seed.size())
      fail(Fault::input,
           "{} has labels of the layer {}, and the project is about {}. Give another seed, or start another "
           "project.",
           seed.name(), layer.name, layers_[0].name);
    seeded_.insert(seeded_.end(), change.sentences.begin(), change.sentences.end());
    seeds_.push_back(std::move(change));
  }

  // One that the project has already mends its copy, if that is gone or changed.
  bool is_new_pool(const GivenFile& file) {
    for (const KeptFile& kept : before_->files) {
      if (kept.role != "pool" || kept.checksum != file.sum()) continue;
      mend_copy(runtime_, store_, kept, file);
      return false;
    }
    return sums_.insert(checksum("pool", file.sum())).second;
  }

  KeptFile& keep(const std::string& role, GivenFile file, const ReadOptions& how) {
    std::string folder;
    // A journal that was put back does not know the folders that came after it.
    for (size_t number = before_->files.size() + kept_.size() + 1;
         folder.empty() || os::identity_of(store_.path_of(folder)) || !folders_.insert(folder).second; ++number)
      folder = fmt::format("{}-{}", role, number);
    kept_.push_back({role, file.path_of_copy(folder), file.sum(), entries_of(how)});
    copies_.push_back(std::move(file));
    return kept_.back();
  }

  // Leaves in `settled` how it was read in the end.
  Corpus read_pool(const std::string& path, ReadOptions& settled, const GivenFile* given = nullptr) {
    settled.patient = settled.keep_source = true;
    for (const LayerTags& layer : layers_) {
      if (layer.has_morphemes()) settled.layers.push_back(layer.name);
    }
    ReadOptions how = settled;
    show_progress(runtime_, {path}, how);
    const auto reader = given == nullptr ? open_reader(runtime_, path, how) : given->open(how);
    Corpus sample = read_sample(runtime_, *reader, path, how);
    // What a person has labelled outranks a guess. The sentences stay, and their words may be joined.
    if (has_spaced_words_ && how.tokenization == Tokenization::detect &&
        sample.source(0).document->source == Document::Source::tokenized_text) {
      settled.tokenization = Tokenization::raw;
      settled.presegmented = true;
      return read_pool(path, settled, given);
    }
    return sample;
  }

  void add_pool(Corpus part, const std::string& copy, const ReadOptions& how) {
    texts_.pool_files.push_back({copy, how});
    part.clear_tags();
    texts_.pool.empty() ? void(texts_.pool = std::move(part)) : texts_.pool.append(part, &runtime_);
  }

  // The seeds alone say how raw text is first split, so that its sentences stay the same from day to day.
  void read_pools() {
    Answers seeds = seeded_;
    std::copy_if(before_->answers.begin(), before_->answers.end(), std::back_inserter(seeds),
                 [](const auto& each) { return each->from_seed; });
    const std::string habits = token_habits_of(seeds);
    seeds = seeded_;
    seeds.insert(seeds.end(), before_->answers.begin(), before_->answers.end());
    has_spaced_words_ = Habits::has_spaced_words(token_habits_of(seeds));
    std::vector<GivenFile> fresh;
    for (const std::string& path : given_.pools) {
      if (GivenFile file(runtime_, path); is_new_pool(file)) fresh.push_back(std::move(file));
    }
    for (const KeptFile& file : before_->files) {
      if (file.role != "pool") continue;
      ReadOptions how = reading_of(file);
      const bool is_of_release_2 = entry_of(file, "rules").empty();
      texts_.keeps_rules = texts_.keeps_rules || is_of_release_2;
      how.token_habits = is_of_release_2 ? Habits::load(habits).of_second_release().store() : habits;
      read_copy(runtime_, store_, file,
                [&](const std::string& path) { add_pool(read_pool(path, how), path, how); });
    }
    for (GivenFile& file : fresh) {
      ReadOptions how = given_.pool_reading;
      how.token_habits = habits;
      Corpus part = read_pool(file.path(), how, &file);
      add_pool(std::move(part), store_.path_of(keep("pool", std::move(file), given_.pool_reading).path), how);
    }
    if (texts_.pool.empty())
      fail(Fault::usage, "the project {} has no text to label. Give some with --pool.", store_.folder());
  }

  // New ones take the place of the last.
  void read_word_lists() {
    std::vector<const KeptFile*> last;
    for (const KeptFile& file : before_->files) {
      if (file.role == "lexicon" && !file.joins) last.clear();
      if (file.role == "lexicon") last.push_back(&file);
    }
    std::vector<GivenFile> files;
    for (const std::string& path : given_.lexicons) {
      if (is_stream(path))
        fail(Fault::usage, "the project keeps a copy of --lexicon, so it cannot be a stream. Give a file.");
      files.emplace_back(runtime_, path);
    }
    const auto same = [&](const GivenFile& file, const KeptFile* kept) {
      return file.sum() == kept->checksum && is_intact(runtime_, store_, *kept);
    };
    if (files.empty() || std::equal(files.begin(), files.end(), last.begin(), last.end(), same)) {
      for (const KeptFile* file : last) {
        read_copy(runtime_, store_, *file, [&](const std::string& path) {
          read_word_list(path, {.encoding = reading_of(*file).encoding}, entry_of(*file, "type"));
        });
      }
      return;
    }
    for (const GivenFile& file : files) {
      const ReadOptions how{.encoding = given_.pool_reading.encoding};
      const auto earlier = std::ranges::find(before_->files, file.sum(), &KeptFile::checksum);
      std::string type = earlier == before_->files.end() ? "" : entry_of(*earlier, "type");
      if (type.empty()) type = sole_type();
      read_word_list(file.path(), how, type);
      KeptFile& kept = keep("lexicon", file, how);
      kept.joins = &file != files.data();
      if (layers_[0].has_spans()) kept.reading.emplace_back("type", type);
    }
    add_tags_of(texts_.lexicon);
  }

  // That of the names in a list without types. The project keeps it, since it may get more types later.
  std::string sole_type() const {
    return !layers_.empty() && layers_[0].tags.size() == 1 ? layers_[0].tags[0].name
                                                           : std::string(untyped_name);
  }

  void read_word_list(const std::string& path, const ReadOptions& how, const std::string& type) {
    if (std::ranges::any_of(layers_, &LayerTags::has_morphemes)) {
      const Corpus entries = read_dictionary(runtime_, path, how.encoding, layers_[0].has_morphemes());
      texts_.listed_forms.append(entries);
      if (!entries.empty() || layers_[0].has_morphemes()) return;
    }
    if (!layers_.empty() && !layers_.back().is_closed()) {
      std::vector<std::string> tags;
      for (const TagEntry& tag : layers_[0].tags) tags.push_back(tag.name);
      const Paradigms paradigms = read_paradigms(runtime_, path, how.encoding, tags);
      texts_.listed_forms.append(paradigms.forms);
      if (!paradigms.forms.empty() && !paradigms.lists_tags) return;
    }
    if (layers_.empty()) {
      const std::string kind(lists_names(runtime_, path, how) ? kinds::spans : kinds::tags);
      add_layer({usual_layer(kind), kind});
    }
    const LayerTags& layer = layers_[0];
    const Corpus entries =
        read_lexicon(runtime_, path, how, layer.has_spans(), type.empty() ? sole_type() : type);
    texts_.lexicon_layer = layer.name;
    for (uint32_t entry = 0; entry < entries.size(); ++entry) {
      Answer answer{{.tokenized = true}};
      for (uint32_t token = entries.view().start(entry); token < entries.view().start(entry + 1); ++token)
        answer.words.push_back({.form = std::string(entries.written(token)),
                                .labels = {{layer.name, std::string(entries.tag_name(token))}}});
      texts_.lexicon.push_back(std::make_shared<const Answer>(std::move(answer)));
    }
  }

  void store() {
    std::vector<Change> changes;
    const auto add = [&](auto what) {
      changes.push_back({store_.next_number() + static_cast<uint32_t>(changes.size()), std::move(what)});
    };
    for (const KeptFile& file : kept_) add(file);
    if (proposes_) add(TagChange{layers_, {}, false});
    for (SeedChange& seed : seeds_) {
      for (auto& sentence : seed.sentences) {
        Answer numbered = *sentence;
        numbered.revision = numbered.given = store_.next_number() + static_cast<uint32_t>(changes.size());
        sentence = std::make_shared<const Answer>(std::move(numbered));
      }
      add(std::move(seed));
    }
    Labels trial = *before_;
    for (const Change& change : changes) trial.apply(change);
    for (size_t at = 0; at < kept_.size(); ++at) copies_[at].copy_to(store_.path_of(kept_[at].path));
    store_.commit(changes);
  }

  const Runtime& runtime_;
  Store& store_;
  const ProjectOptions& given_;
  std::shared_ptr<const Labels> before_;
  Texts texts_;
  bool has_spaced_words_ = false;
  std::vector<LayerTags> layers_;
  bool proposes_ = false;  // whether those differ from the project's
  std::vector<SeedChange> seeds_;
  Answers seeded_;
  std::unordered_set<uint64_t> seed_ids_;
  std::unordered_set<uint64_t> sums_;  // of the files that are given, which may be given twice
  std::vector<KeptFile> kept_;
  std::vector<GivenFile> copies_;  // one for each of those
  std::set<std::string> folders_;
};

}  // namespace

Texts take_in(const Runtime& runtime, Store& store, const ProjectOptions& given) {
  return Intake(runtime, store, given).run();
}

}  // namespace cotag::labelling
