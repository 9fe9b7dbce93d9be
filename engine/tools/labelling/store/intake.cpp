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
#include "engine/formats/lexicon/paradigms.hpp"
#include "engine/formats/stream/sample.hpp"
#include "engine/tools/labelling/store/given_file.hpp"

namespace cotag::labelling {
namespace {

Options::Entries entries_of(const ReadOptions& how) {
  Options::Entries entries{{"format", how.format}, {"encoding", how.encoding}, {"tiers", how.tiers}};
  if (how.tokenization != Tokenization::detect)
    entries.emplace_back("text", how.tokenization == Tokenization::raw ? "raw" : "tokenized");
  if (how.presegmented) entries.emplace_back("sentences", "given");
  if (how.expect == Expect::text) entries.emplace_back("rules", "3");
  std::erase_if(entries, [](const auto& entry) { return entry.second.empty(); });
  return entries;
}

ReadOptions reading_of(const KeptFile& file) {
  ReadOptions how{.expect = Expect::text, .keep_source = true};
  for (const auto& [key, value] : file.reading) {
    if (key == "format") how.format = value;
    if (key == "encoding") how.encoding = value;
    if (key == "tiers") how.tiers = value;
    if (key == "sentences") how.presegmented = true;
    if (key == "text") how.tokenization = value == "raw" ? Tokenization::raw : Tokenization::tokenized;
  }
  return how;
}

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
    for (const std::string& path : given_.seeds) {
      const GivenFile file(runtime_, path);
      if (std::count(before_->seeds.begin(), before_->seeds.end(), file.sum()) > 0 ||
          !sums_.insert(file.sum()).second)
        continue;
      seeds.push_back(read_all(*file.open(how), path, how.expect, true));
      sums.push_back(file.sum());
    }
    const std::vector<LayerSpec> offered = layers_offered(runtime_, seeds, wanted);
    for (const LayerSpec& named : given_.layers.named) add_named(named, *find_named(offered, named.name));
    for (const LayerSpec& layer : offered) given_.layers.all ? add_layer(layer) : void();
    for (size_t index = 0; index < seeds.size(); ++index) take_seed(seeds[index], sums[index], offered);
    if (!layers_.empty() && !layers_[0].is_closed()) add_layer({usual_layer(kinds::tags)});
    read_pools();
    read_word_lists();
    store();
    return std::move(texts_);
  }

 private:
  // Those with tags come first. Names do only when there are no other tags, or when they were labelled first.
  void add_layer(const LayerSpec& layer) {
    if (find_layer(layers_, layer.name) != nullptr) return;
    layers_.push_back({layer});
    const auto rank = [](const LayerTags& each) {
      return each.is_closed() ? known_rank(each.name) : known_layers.size() + 1;
    };
    const bool first_stays = before_->count() > 0 || !seeds_.empty();
    std::stable_sort(layers_.begin() + (first_stays ? 1 : 0), layers_.end(),
                     [&](const LayerTags& one, const LayerTags& other) { return rank(one) < rank(other); });
    proposes_ = true;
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

  // Its labels of the well-known layers are all kept, for when the project comes to want them.
  void take_seed(const Corpus& seed, uint64_t sum, const std::vector<LayerSpec>& offered) {
    const LayerSpec layer = layer_of(seed);
    if (layers_.empty() || !layers_[0].is_closed() || given_.layers.all) add_layer(layer);
    const Document given = document_of(seed);
    Document settled = given;
    settled.tags.name = layer.name;
    settled.columns.clear();
    for (const LayerSpec& each : offered) {
      if (!each.kind.empty() && (is_known_layer(each.name) || find_layer(layers_, each.name) != nullptr))
        settled.columns.push_back(labels_of(given, each));
    }
    SeedChange change{sum};
    bool is_used = false;
    for (uint32_t sentence = 0; sentence < seed.size(); ++sentence) {
      Answer answer{Sentence::labelled(settled, sentence), text_id_of(settled, sentence), 0, true};
      try {
        answer.check();
        if (layer.kind == kinds::spans) answer.settle_spans(layer.name);
      } catch (const Error& error) {
        fail(Fault::input, "{}: {}", seed.place(sentence), error.what());
      }
      if (before_->find(answer.id) != nullptr) continue;
      while (!seed_ids_.insert(answer.id).second || before_->find(answer.id) != nullptr) ++answer.id;
      is_used = is_used || answer.label_count(layers_[0].name) > 0;
      change.sentences.push_back(std::make_shared<const Answer>(std::move(answer)));
    }
    if (change.sentences.size() < seed.size())
      runtime_.note(fmt::format("{}: the project has {} already, and keeps its own", seed.name(),
                                counted(seed.size() - change.sentences.size(), "sentence")));
    if (!is_used && !change.sentences.empty())
      fail(Fault::input,
           "{} has labels of the layer {}, and the project is about {}. Give another seed, or start another "
           "project.",
           seed.name(), layer.name, layers_[0].name);
    seeded_.insert(seeded_.end(), change.sentences.begin(), change.sentences.end());
    seeds_.push_back(std::move(change));
  }

  bool is_new_pool(const GivenFile& file) {
    const auto same = [&](const KeptFile& kept) { return kept.role == "pool" && kept.checksum == file.sum(); };
    return std::none_of(before_->files.begin(), before_->files.end(), same) &&
           sums_.insert(checksum("pool", file.sum())).second;
  }

  void keep(const std::string& role, GivenFile file, const ReadOptions& how) {
    const std::string folder = fmt::format("{}-{}", role, before_->files.size() + kept_.size() + 1);
    kept_.push_back({role, file.path_of_copy(folder), file.sum(), entries_of(how)});
    copies_.emplace_back(folder, std::move(file));
  }

  Corpus read_pool(const std::string& path, ReadOptions how, const GivenFile* given = nullptr) {
    how.patient = how.keep_source = true;
    show_progress(runtime_, {path}, how);
    const auto reader = given == nullptr ? open_reader(runtime_, path, how) : given->open(how);
    Extent whole;
    Corpus sample = read_sample(runtime_, *reader, path, how, usual_sample_words, &whole);
    // What a person has labelled outranks a guess. The sentences stay, and their words may be joined.
    if (has_spaced_words_ && how.tokenization == Tokenization::detect &&
        sample.source(0).document->source == Document::Source::tokenized_text) {
      how.tokenization = Tokenization::raw;
      how.presegmented = true;
      return read_pool(path, how, given);
    }
    if (whole.words > sample.token_count()) texts_.pool_is_whole = false;
    return sample;
  }

  void add_pool(Corpus part) {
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
    for (const KeptFile& file : before_->files) {
      ReadOptions how = reading_of(file);
      const bool is_of_release_2 = std::none_of(file.reading.begin(), file.reading.end(),
                                                [](const auto& each) { return each.first == "rules"; });
      texts_.keeps_rules = texts_.keeps_rules || (is_of_release_2 && file.role == "pool");
      how.token_habits = is_of_release_2 ? Habits::load(habits).of_second_release().store() : habits;
      if (file.role == "pool") add_pool(read_pool(store_.path_of(file.path), how));
    }
    ReadOptions how = given_.pool_reading;
    how.token_habits = habits;
    for (const std::string& path : given_.pools) {
      GivenFile file(runtime_, path);
      if (!is_new_pool(file)) continue;
      add_pool(read_pool(path, how, &file));
      keep("pool", std::move(file), how);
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
    const auto same = [](const GivenFile& file, const KeptFile* kept) { return file.sum() == kept->checksum; };
    if (files.empty() || std::equal(files.begin(), files.end(), last.begin(), last.end(), same)) {
      for (const KeptFile* file : last)
        read_word_list(store_.path_of(file->path), {.encoding = reading_of(*file).encoding});
      return;
    }
    for (const GivenFile& file : files) {
      const ReadOptions how{.encoding = given_.pool_reading.encoding};
      read_word_list(file.path(), how);
      keep("lexicon", file, how);
      kept_.back().joins = &file != files.data();
    }
    add_tags_of(texts_.lexicon);
  }

  void read_word_list(const std::string& path, const ReadOptions& how) {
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
        read_lexicon(runtime_, path, how, layer.has_spans(),
                     layer.tags.size() == 1 ? std::string_view(layer.tags[0].name) : untyped_name);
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
    add_tags_of(before_->answers);
    add_tags_of(seeded_);
    std::vector<Change> changes;
    const auto add = [&](auto what) {
      changes.push_back({store_.next_number() + static_cast<uint32_t>(changes.size()), std::move(what)});
    };
    for (const KeptFile& file : kept_) add(file);
    if (proposes_) add(TagChange{layers_, {}, false});
    for (SeedChange& seed : seeds_) {
      for (auto& sentence : seed.sentences) {
        Answer numbered = *sentence;
        numbered.revision = store_.next_number() + static_cast<uint32_t>(changes.size());
        sentence = std::make_shared<const Answer>(std::move(numbered));
      }
      add(std::move(seed));
    }
    if (changes.empty()) return;
    Labels trial = *before_;
    for (const Change& change : changes) trial.apply(change);
    for (const auto& [folder, file] : copies_) file.copy_into(store_.path_of(folder));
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
  std::vector<std::pair<std::string, GivenFile>> copies_;  // each with its folder in the project
};

}  // namespace

Texts take_in(const Runtime& runtime, Store& store, const ProjectOptions& given) {
  return Intake(runtime, store, given).run();
}

}  // namespace cotag::labelling
