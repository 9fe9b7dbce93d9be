#include "engine/learning/loop/loop.hpp"

#include <algorithm>
#include <cmath>
#include <cotag/sdk/payload.hpp>
#include <cotag/sdk/random.hpp>
#include <unordered_map>
#include <utility>

#include "engine/learning/eval/scoring.hpp"
#include "engine/learning/loop/agreement.hpp"

namespace cotag {
namespace {

enum Purpose : uint64_t { drawing, training, selecting, resampling, asking = 100 };

size_t teacher_index(const Settings& settings, size_t student) {
  const bool taught_by_others = settings.method == Method::co || settings.method == Method::tri;
  return taught_by_others ? (student + 1) % settings.taggers.size() : student;
}

uint32_t agreement_set_size(const Settings& settings, const Material& material) {
  // A small pool is better spent on learning.
  constexpr uint32_t largest_share = 5;
  if (settings.rounds == 0 || teacher_index(settings, 0) == 0) return 0;
  return std::min(settings.agreement_size, material.pool.size() / largest_share);
}

// Tri-training makes equal taggers differ by giving each a bootstrap sample of the seed.
void resample(Corpus& seed, uint64_t random_seed) {
  sdk::Random random(random_seed);
  std::vector<uint32_t> drawn(seed.size());
  for (uint32_t& sentence : drawn) sentence = random.below(seed.size());
  seed = seed.subset(drawn);
}

}  // namespace

void check_plan(const Settings& settings, const Material& material) {
  if (settings.rounds == 0) return;
  Offer offer;
  if (agreement_set_size(settings, material) > 0) offer.inputs |= COTAG_NEEDS_AGREEMENT;
  if (material.pool.view().document_count() > 0) offer.inputs |= COTAG_NEEDS_DOCUMENTS;
  if (!material.target.empty()) offer.inputs |= COTAG_NEEDS_TARGET;
  if (material.tagset.are_spans()) offer.inputs |= COTAG_NEEDS_SPANS;
  for (size_t student = 0; student < settings.taggers.size(); ++student) {
    offer.student = &settings.taggers[student].plugin();
    offer.teacher = &settings.taggers[teacher_index(settings, student)].plugin();
    for (const Spec& selector : settings.selectors) check_needs(selector.plugin(), offer);
    const Offer asking{COTAG_SELECTS_FOR_LABELLING, offer.inputs & ~uint32_t{COTAG_NEEDS_AGREEMENT},
                       offer.student};
    for (const Spec& asker : settings.askers) check_needs(asker.plugin(), asking);
  }
}

Loop::Loop(Runtime runtime, Settings settings, std::shared_ptr<const Material> material, Derived derived)
    : runtime_(std::move(runtime)),
      settings_(std::move(settings)),
      material_(std::move(material)),
      derived_(std::move(derived)),
      names_(settings_.tagger_names()),
      // A tagger may read a word's other mentions, so names are drawn with their documents.
      order_(material_->pool,
             (settings_.selector_needs() & COTAG_NEEDS_DOCUMENTS) != 0 || material_->tagset.are_spans(),
             agreement_set_size(settings_, *material_), random_seed(0, drawing)),
      agreement_set_(material_->pool.subset(order_.set_aside())) {
  check_plan(settings_, *material_);
  const auto setup_of = [&](const Spec& spec) {
    return std::make_shared<const Setup>(spec, material_->tagset, derived_.vectors);
  };
  for (const Spec& spec : settings_.selectors) selectors_.emplace_back(runtime_, setup_of(spec));
  for (const Spec& spec : settings_.askers) askers_.emplace_back(runtime_, setup_of(spec));
  if (settings_.rounds > 0) teachers_ = Teachers(runtime_, settings_, *material_, derived_);
  state_.taught.resize(names_.size());
}

uint64_t Loop::random_seed(uint32_t round, uint64_t purpose) const {
  return sdk::combine(sdk::combine(settings_.random_seed, round), purpose);
}

size_t Loop::teacher_of(size_t student) const { return teacher_index(settings_, student); }

Corpus Loop::corpus_of(const LoopState::Taught& taught) const {
  Corpus sentences = material_->pool.subset(taught.sentences);
  sentences.set_tags(taught.tags);
  return sentences;
}

Corpus Loop::labelled_set(size_t student, const LoopState::Taught& taught) const {
  Corpus labelled = material_->seed_of(names_[student]);
  const auto same_spec = [&](const Spec& spec) { return spec.text() == settings_.taggers[student].text(); };
  if (settings_.method == Method::tri && taught.sentences.empty() &&
      std::count_if(settings_.taggers.begin(), settings_.taggers.end(), same_spec) > 1) {
    resample(labelled, random_seed(0, resampling + student));
  }
  labelled.append(material_->noisy);
  labelled.append(derived_.listed);
  Corpus automatic = corpus_of(taught);
  automatic.set_origin(Origin::automatic);
  automatic.scale_weights(static_cast<float>(settings_.auto_weight));
  labelled.append(automatic);
  return labelled;
}

Lesson Loop::lesson(const Corpus& labelled, uint32_t round, const Tagger* previous) const {
  return {&labelled, &material_->pool, &material_->lexicon, previous, random_seed(round, training)};
}

Loop::Student Loop::examine(Tagger tagger, Corpus labelled) const {
  Student student{std::move(tagger), std::move(labelled)};
  if (!material_->dev.empty())
    student.score = score_tagger(runtime_, student.tagger, material_->dev_gold).evaluation.score();
  student.agreement_tags = student.tagger.tag(runtime_, agreement_set_.view());
  return student;
}

void Loop::record(Round& round) const {
  const auto student =
      static_cast<size_t>(std::find(names_.begin(), names_.end(), round.student) - names_.begin());
  const Student& learner = students_[student];
  round.labelled = learner.labelled.size();
  round.score = learner.score;
  if (agreement_set_.empty()) return;
  round.agreement = 100 * agreement_rate(learner.agreement_tags, students_[teacher_of(student)].agreement_tags);
}

void Loop::train_students() {
  std::vector<Student> students;
  for (size_t index = 0; index < names_.size(); ++index) {
    const auto setup =
        std::make_shared<const Setup>(settings_.taggers[index], material_->tagset, derived_.vectors);
    const Corpus labelled = labelled_set(index, state_.taught[index]);
    Lesson first = lesson(labelled, state_.round, nullptr);
    first.soft_tags = state_.taught[index].soft_tags;
    students.push_back(examine(Tagger::train(runtime_, setup, first), labelled));
  }
  students_ = std::move(students);
}

Layer Loop::grow() {
  start();
  while (!ending()) step();
  return layer();
}

void Loop::take_over(const Loop& before) {
  const Sentences pool = material_->pool.view();
  const Sentences old_pool = before.material_->pool.view();
  const auto hash_of = [](const Sentences& text, uint32_t sentence) {
    uint64_t hash = 0;
    for (const WordId word : text.words(sentence))
      hash = sdk::combine(hash, sdk::stable_hash(text.spelling(word)));
    return hash;
  };
  std::unordered_map<uint64_t, uint32_t> places;
  for (uint32_t sentence = 0; sentence < pool.size(); ++sentence)
    places.emplace(hash_of(pool, sentence), sentence);
  std::vector<Tag> new_tags;
  for (const std::string& name : before.material_->tagset.names())
    new_tags.push_back(material_->tagset.find(name));
  state_.round = before.state_.round;
  // Another pool has another order, and a round passes over what its student has.
  state_.position = order_.size() == before.order_.size() ? before.state_.position : 0;
  for (size_t student = 0; student < names_.size(); ++student) {
    const LoopState::Taught& old = before.state_.taught[student];
    LoopState::Taught& taught = state_.taught[student];
    size_t end = 0;
    for (const uint32_t sentence : old.sentences) {
      const size_t first = std::exchange(end, end + old_pool.length(sentence));
      const auto place = places.find(hash_of(old_pool, sentence));
      if (place == places.end()) continue;
      taught.sentences.push_back(place->second);
      for (size_t token = first; token < end; ++token) {
        const size_t row = taught.soft_tags.size();
        taught.tags.push_back(old.tags[token] == no_tag ? no_tag : new_tags[old.tags[token]]);
        if (!old.soft_tags.empty()) taught.soft_tags.resize(row + material_->tagset.size());
        for (size_t tag = 0; !old.soft_tags.empty() && tag < new_tags.size(); ++tag) {
          if (new_tags[tag] != no_tag)
            taught.soft_tags[row + new_tags[tag]] = old.soft_tags[token * new_tags.size() + tag];
        }
      }
    }
  }
  taken_ = before.taken_;
  train_students();
}

std::vector<Round> Loop::start() {
  train_students();
  std::vector<Round> rounds(names_.size());
  for (size_t index = 0; index < names_.size(); ++index) {
    rounds[index].student = names_[index];
    record(rounds[index]);
  }
  return rounds;
}

void Loop::restore(const Model& model, LoopState state) {
  sdk::require(model.layers[0].taggers.size() == names_.size() && state.taught.size() == names_.size() &&
                   model.tagset().names() == material_->tagset.names() && state.position <= order_.size(),
               "it is of another run");
  for (const LoopState::Taught& taught : state.taught) {
    size_t tokens = 0;
    for (const uint32_t sentence : taught.sentences) {
      sdk::require(sentence < material_->pool.size(), "a sentence is not in the pool");
      tokens += material_->pool.view().length(sentence);
    }
    sdk::require(tokens == taught.tags.size(), "its tags do not fit its sentences");
    sdk::require(taught.soft_tags.empty() || taught.soft_tags.size() == tokens * model.tagset().size(),
                 "its probabilities do not fit its sentences");
    for (const Tag tag : taught.tags)
      sdk::require(tag == no_tag || tag < model.tagset().size(), "a tag is unknown");
  }
  state_ = std::move(state);
  derived_.vectors = model.vectors;
  students_.clear();
  for (size_t index = 0; index < names_.size(); ++index) {
    students_.push_back(
        examine(model.layers[0].taggers[index].tagger, labelled_set(index, state_.taught[index])));
  }
}

std::optional<Ending> Loop::ending() const {
  if (state_.round >= settings_.rounds) return Ending::last_round;
  if (order_.size() == 0) return Ending::no_pool;
  const auto has_all = [&](const LoopState::Taught& taught) {
    return taught.sentences.size() >= order_.size();
  };
  const bool used_up = askers_.empty() ? state_.position == order_.size()
                                       : std::all_of(state_.taught.begin(), state_.taught.end(), has_all);
  if (!settings_.relabel && used_up) return Ending::pool_used_up;
  return std::nullopt;
}

// What is not asked for goes back to the pool, which is then used again.
std::vector<uint32_t> Loop::draw(size_t student, uint32_t& position) const {
  const double wanted = settings_.cache * std::pow(settings_.cache_growth, state_.round);
  const auto size = static_cast<uint32_t>(
      settings_.cache == 0 ? order_.size() : std::clamp<double>(std::round(wanted), 1, order_.size()));
  if ((settings_.relabel || !askers_.empty()) && position + size > order_.size()) position = 0;
  const std::span<const uint32_t> drawn = order_.draw(position, size);
  position += static_cast<uint32_t>(drawn.size());
  std::vector<bool> known(material_->pool.size());
  for (const uint32_t sentence : state_.taught[student].sentences) known[sentence] = !settings_.relabel;
  std::vector<uint32_t> fresh;
  std::copy_if(drawn.begin(), drawn.end(), std::back_inserter(fresh),
               [&](uint32_t sentence) { return !known[sentence]; });
  return fresh;
}

// A teacher may be slow, so it sees only what the student has most to learn from.
std::vector<uint32_t> Loop::ask(size_t student, std::vector<uint32_t> drawn) {
  const Corpus cache = material_->pool.subset(drawn);
  Choice choice{.cache = &cache,
                .teacher = &students_[student].tagger,
                .labelled = &students_[student].labelled,
                .target = &material_->target,
                .random_seed = random_seed(state_.round + 1, asking),
                .budget = settings_.ask_budget,
                .keep = std::vector<uint8_t>(cache.size(), 1)};
  run_chain(runtime_, askers_, choice);
  std::vector<uint32_t> asked = choice.kept();
  for (uint32_t& sentence : asked) sentence = drawn[sentence];
  return asked;
}

// In tri-training a word gets a tag only where the other two taggers agree.
std::vector<float> Loop::label_cache(size_t student, Choice& choice, Corpus& cache) const {
  const Sentences text = cache.view();
  const std::vector<float> probabilities =
      teachers_.empty() ? std::vector<float>() : teachers_.consult(runtime_, *choice.teacher, cache);
  std::vector<Tag> tags = teachers_.empty() ? choice.teacher->tag(runtime_, text)
                                            : likeliest_tags(text, material_->tagset, probabilities);
  if (settings_.method == Method::tri) {
    const std::vector<Tag> second = students_[(student + 2) % 3].tagger.tag(runtime_, text);
    const std::vector<Tag> own =
        settings_.disagreement ? choice.student->tag(runtime_, text) : std::vector<Tag>();
    for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
      bool teaches = false;
      for (uint32_t token = text.start(sentence); token < text.start(sentence + 1); ++token) {
        if (tags[token] != second[token]) tags[token] = no_tag;
        teaches = teaches || (tags[token] != no_tag && (own.empty() || own[token] != tags[token]));
      }
      choice.keep[sentence] = teaches ? 1 : 0;
    }
  }
  cache.set_tags(std::move(tags));
  cache.set_origin(Origin::automatic);
  cache.scale_weights(static_cast<float>(settings_.auto_weight));
  return choice.student->plugin().has(COTAG_EXTENSION_SOFT_TAGS) ? probabilities : std::vector<float>();
}

void Loop::select(size_t student, uint32_t round, Choice& choice) {
  const Student& learner = students_[student];
  choice.labelled = &learner.labelled;
  choice.dev = &material_->dev;
  choice.target = &material_->target;
  choice.random_seed = random_seed(round, selecting);
  const AgreementTrials trials{learner.tagger, lesson(learner.labelled, round, &learner.tagger), *choice.cache,
                               agreement_set_, students_[teacher_of(student)].agreement_tags};
  if (!agreement_set_.empty())
    choice.agreement = [&](const auto& subsets) { return trials.run(runtime_, subsets); };
  run_chain(runtime_, selectors_, choice);
  choice.agreement = nullptr;
}

Round Loop::step() {
  Round round{.number = state_.round + 1};
  // As in the paper, the first tagger is the first teacher.
  const size_t student = (settings_.method == Method::co ? round.number : state_.round) % names_.size();
  const Student& learner = students_[student];
  uint32_t position = state_.position;
  const std::vector<uint32_t> drawn =
      askers_.empty() ? draw(student, position) : ask(student, draw(student, position));
  Corpus cache = material_->pool.subset(drawn);

  LoopState::Taught taught = settings_.relabel ? LoopState::Taught() : state_.taught[student];
  std::optional<Student> retrained;
  Corpus taken;
  if (settings_.method == Method::em) {
    Lesson unlabelled = lesson(learner.labelled, round.number, nullptr);
    unlabelled.pool = &cache;
    retrained =
        examine(learner.tagger.reestimate(runtime_, unlabelled, settings_.auto_weight), learner.labelled);
    round.selected = cache.size();
    taken = cache;
  } else {
    Choice choice{
        .cache = &cache, .teacher = &students_[teacher_of(student)].tagger, .student = &learner.tagger};
    choice.keep.assign(cache.size(), 1);
    const std::vector<float> soft_tags = label_cache(student, choice, cache);
    select(student, round.number, choice);
    taken = cache.subset(choice.kept());
    for (const uint32_t sentence : choice.kept()) {
      const std::span<const Tag> tags = cache.view().tags(sentence);
      taught.sentences.push_back(drawn[sentence]);
      taught.tags.insert(taught.tags.end(), tags.begin(), tags.end());
      if (const size_t width = material_->tagset.size(); !soft_tags.empty()) {
        const std::span rows(&soft_tags[cache.view().start(sentence) * width], tags.size() * width);
        taught.soft_tags.insert(taught.soft_tags.end(), rows.begin(), rows.end());
      }
      ++round.selected;
    }
    if (round.selected > 0) {
      Corpus labelled = labelled_set(student, taught);
      Lesson next = lesson(labelled, round.number, &learner.tagger);
      next.soft_tags = taught.soft_tags;
      Tagger tagger = Tagger::train(runtime_, learner.tagger.setup(), next);
      retrained = examine(std::move(tagger), std::move(labelled));
    }
  }

  if (retrained) round.tried = retrained->score;
  round.rolled_back = retrained && settings_.gate && retrained->score < learner.score;
  round.cache = cache.size();
  round.teacher = names_[teacher_of(student)];
  if (settings_.method == Method::tri) round.teacher += "+" + names_[(student + 2) % 3];
  for (const NamedTagger& teacher : teachers_.taggers()) round.teacher += "+" + teacher.name;
  round.student = names_[student];

  // Nothing below can fail.
  if (retrained && !round.rolled_back) {
    students_[student] = std::move(*retrained);
    state_.taught[student] = std::move(taught);
  }
  state_.round = round.number;
  state_.position = position;
  taken_ = std::move(taken);
  record(round);
  return round;
}

uint32_t Loop::best_student() const {
  const auto worse = [](const Student& one, const Student& other) { return one.score < other.score; };
  return static_cast<uint32_t>(std::max_element(students_.begin(), students_.end(), worse) - students_.begin());
}

Layer Loop::layer() const {
  Layer layer{.default_tagger = best_student(), .has_vectors = derived_.vectors != nullptr};
  for (size_t index = 0; index < names_.size(); ++index)
    layer.taggers.push_back({names_[index], students_[index].tagger});
  return layer;
}

std::vector<NamedTagger> Loop::kept_teachers() const {
  std::vector<NamedTagger> kept;
  if (!settings_.keep_teachers) return kept;
  const Runtime runtime = runtime_.uncancellable();
  const Teachers teachers =
      settings_.rounds > 0 ? teachers_ : Teachers(runtime, settings_, *material_, derived_);
  // As a file would give them back: those that teach still keep their work in the run's folder.
  for (const auto& [name, teacher] : teachers.taggers()) {
    kept.push_back({name, Tagger::load(runtime, teacher.setup(), teacher.save(runtime),
                                       teacher.plugin().tagger().payload_version)});
  }
  return kept;
}

}  // namespace cotag
