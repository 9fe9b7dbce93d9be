// The C API for C++17 and later: objects that free themselves, and failures as exceptions.
//
// cotag.h gives the options and the rules for threads. Objects can be moved but not copied, and get() gives
// the handle for any C function. A view lasts as long as the object that it came from.
#pragma once

#include <cotag/cotag.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cotag {
// Keeps these names apart from the engine's own.
inline namespace api1 {

class Error : public std::runtime_error {
 public:
  Error(cotag_status status, const std::string& message) : std::runtime_error(message), status_(status) {}
  cotag_status status() const { return status_; }

 private:
  cotag_status status_;
};

namespace detail {

template <class Object, void (*destroy)(Object*)>
class Handle {
 public:
  // Takes the object over.
  explicit Handle(Object* object) : object_(object, destroy) {}
  Object* get() const { return object_.get(); }

 private:
  std::unique_ptr<Object, void (*)(Object*)> object_;
};

template <class Function, class... Arguments>
void call(Function function, Arguments... arguments) {
  cotag_error* error = nullptr;
  const cotag_status status = function(arguments..., &error);
  const Handle<cotag_error, cotag_error_destroy> owned(error);
  if (status != COTAG_OK) throw Error(status, cotag_error_message(error));
}

template <class Object, class Function, class... Arguments>
Object* make(Function function, Arguments... arguments) {
  Object* object = nullptr;
  call(function, arguments..., &object);
  return object;
}

// C would take the string to end at its first NUL.
inline const char* c_string(const std::string& text) {
  if (text.find('\0') != std::string::npos) throw Error(COTAG_ERROR_USAGE, "a string has a NUL in it.");
  return text.c_str();
}

inline std::vector<const char*> c_strings(const std::vector<std::string>& texts) {
  std::vector<const char*> pointers;
  pointers.reserve(texts.size());
  for (const std::string& text : texts) pointers.push_back(c_string(text));
  return pointers;
}

inline std::string_view view(const char* text) { return text == nullptr ? "" : text; }

template <class Item>
std::vector<Item> copy(const Item* items, size_t count) {
  return items == nullptr ? std::vector<Item>() : std::vector<Item>(items, items + count);
}

// Up to the first that is not there.
template <class Function, class Object>
std::vector<std::string> names(Function name_of, const Object* object) {
  std::vector<std::string> found;
  while (const char* name = name_of(object, found.size())) found.emplace_back(name);
  return found;
}

template <class Function, class Object>
std::string saved_bytes(Function save, const Object* object) {
  const Handle<cotag_buffer, cotag_buffer_destroy> buffer(make<cotag_buffer>(save, object));
  return {static_cast<const char*>(cotag_buffer_data(buffer.get())), cotag_buffer_size(buffer.get())};
}

}  // namespace detail

class Result : public detail::Handle<cotag_result, cotag_result_destroy> {
 public:
  using Handle::Handle;

  std::string json() const { return cotag_result_json(get()); }
  std::string text() const { return cotag_result_text(get()); }
  // By JSON pointer. NaN, or an empty string, when there is none.
  double number(const std::string& pointer) const { return cotag_result_number(get(), pointer.c_str()); }
  std::string string(const std::string& pointer) const {
    return std::string(detail::view(cotag_result_string(get(), pointer.c_str())));
  }
};

inline Result commands() { return Result(detail::make<cotag_result>(cotag_command_list)); }

class Corpus;
class Model;

class Options : public detail::Handle<cotag_options, cotag_options_destroy> {
 public:
  struct Entry {
    std::string key;
    std::string value;
  };

  Options() : Handle(detail::make<cotag_options>(cotag_options_create)) {}
  Options(std::initializer_list<Entry> entries) : Options() {
    for (const Entry& entry : entries) add(entry.key, entry.value);
  }

  Options& add(const std::string& key, const std::string& value) {
    detail::call(cotag_options_add, get(), detail::c_string(key), detail::c_string(value));
    return *this;
  }
  Options& add(const std::string& key, const Corpus& corpus);
  Options& add(const std::string& key, const Model& model);
};

class Context {
 public:
  using LogListener = std::function<void(cotag_level level, const char* message)>;
  using ProgressListener = std::function<void(const char* what, uint64_t done, uint64_t total)>;

  explicit Context(const Options& options = {})
      : state_(new State{{}, {}, Handle(detail::make<cotag_context>(cotag_context_create, options.get()))}) {}

  cotag_context* get() const { return state_ ? state_->handle.get() : nullptr; }

  // No exception may cross the C API, so a listener that throws cancels the context instead.
  void on_log(LogListener listener) { listen<&State::log>(cotag_context_set_log, std::move(listener)); }
  void on_progress(ProgressListener listener) {
    listen<&State::progress>(cotag_context_set_progress, std::move(listener));
  }
  void add_plugin(const cotag_plugin* plugin) { detail::call(cotag_context_add_plugin, get(), plugin); }
  void cancel() const { cotag_context_cancel(get()); }
  void reset() const { cotag_context_reset(get()); }
  bool cancelled() const { return cotag_context_cancelled(get()) != 0; }

  Result run(const std::string& command, const Options& options = {}) const {
    return Result(
        detail::make<cotag_result>(cotag_command_run, get(), detail::c_string(command), options.get()));
  }

 private:
  using Handle = detail::Handle<cotag_context, cotag_context_destroy>;

  // The handle goes first, so that no listener is called once it is gone.
  struct State {
    LogListener log;
    ProgressListener progress;
    Handle handle;
  };

  template <auto Member, class Set, class... Arguments>
  void listen(Set set, std::function<void(Arguments...)> listener) {
    set(get(), nullptr, nullptr);
    if (!state_ || !listener) return;
    (*state_).*Member = std::move(listener);
    const auto forward = [](void* state, Arguments... arguments) {
      try {
        (static_cast<State*>(state)->*Member)(arguments...);
      } catch (...) {
        cotag_context_cancel(static_cast<State*>(state)->handle.get());
      }
    };
    set(get(), forward, state_.get());
  }

  std::unique_ptr<State> state_;
};

class Corpus : public detail::Handle<cotag_corpus, cotag_corpus_destroy> {
 public:
  using Handle::Handle;
  Corpus() : Handle(detail::make<cotag_corpus>(cotag_corpus_create)) {}

  static Corpus read(const Context& context, const std::string& path, const Options& options = {}) {
    return Corpus(detail::make<cotag_corpus>(cotag_corpus_read_file, context.get(), detail::c_string(path),
                                             options.get()));
  }
  static Corpus from_bytes(const Context& context, std::string_view bytes, const Options& options = {}) {
    return Corpus(detail::make<cotag_corpus>(cotag_corpus_read_buffer, context.get(), bytes.data(),
                                             bytes.size(), options.get()));
  }

  // No tags, or one a word. An empty tag is unknown.
  void add(const std::vector<std::string>& words, const std::vector<std::string>& tags = {},
           double weight = 1) {
    if (!tags.empty() && tags.size() != words.size()) {
      throw Error(COTAG_ERROR_USAGE, "the words and the tags differ in number. Give one tag a word, or none.");
    }
    detail::call(cotag_corpus_add_sentence, get(), detail::c_strings(words).data(),
                 tags.empty() ? nullptr : detail::c_strings(tags).data(), words.size(), weight);
  }
  // One value a word. An empty one is unknown, and "_" is none.
  void set_values(size_t sentence, const std::string& layer, const std::vector<std::string>& values) {
    detail::call(cotag_corpus_set_values, get(), sentence, detail::c_string(layer),
                 detail::c_strings(values).data(), values.size());
  }
  void set_tags(size_t sentence, const std::vector<std::string>& tags) {
    detail::call(cotag_corpus_set_values, get(), sentence, nullptr, detail::c_strings(tags).data(),
                 tags.size());
  }
  void begin_document() { detail::call(cotag_corpus_begin_document, get()); }

  size_t size() const { return cotag_corpus_sentence_count(get()); }
  size_t token_count() const { return cotag_corpus_token_count(get()); }
  size_t length(size_t sentence) const { return cotag_corpus_sentence_length(get(), sentence); }
  double weight(size_t sentence) const { return cotag_corpus_sentence_weight(get(), sentence); }
  bool starts_document(size_t sentence) const {
    return cotag_corpus_sentence_starts_document(get(), sentence) != 0;
  }
  std::vector<std::string> layers() const { return detail::names(cotag_corpus_layer_name, get()); }
  cotag_asked asked(size_t token) const { return cotag_corpus_asked(get(), token); }
  // These last until the corpus changes.
  std::string_view word(size_t token) const { return detail::view(cotag_corpus_word(get(), token)); }
  std::string_view tag(size_t token) const { return detail::view(cotag_corpus_tag(get(), token)); }
  std::string_view value(size_t layer, size_t token) const {
    return detail::view(cotag_corpus_value(get(), layer, token));
  }
};

class Model : public detail::Handle<cotag_model, cotag_model_destroy> {
 public:
  using Handle::Handle;

  static Model train(const Context& context, const Options& options) {
    return learn(cotag_model_train, context, options);
  }
  static Model bootstrap(const Context& context, const Options& options) {
    return learn(cotag_model_bootstrap, context, options);
  }
  static Model load(const Context& context, const std::string& path) {
    return Model(detail::make<cotag_model>(cotag_model_load_file, context.get(), detail::c_string(path)));
  }
  static Model from_bytes(const Context& context, std::string_view bytes) {
    return Model(detail::make<cotag_model>(cotag_model_load_buffer, context.get(), bytes.data(), bytes.size()));
  }

  void save(const std::string& path) const {
    detail::call(cotag_model_save_file, get(), detail::c_string(path));
  }
  std::string to_bytes() const { return detail::saved_bytes(cotag_model_save_buffer, get()); }

  std::vector<std::string> layers() const { return detail::names(cotag_model_layer_name, get()); }
  std::string_view layer_kind(size_t layer) const { return detail::view(cotag_model_layer_kind(get(), layer)); }
  size_t tag_count() const { return cotag_model_tag_count(get()); }
  std::string_view tag_name(size_t tag) const { return detail::view(cotag_model_tag_name(get(), tag)); }
  // What the run came to, for a model from train or bootstrap.
  const Result& summary() const { return summary_; }

 private:
  template <class Function>
  static Model learn(Function function, const Context& context, const Options& options) {
    cotag_model* learned = nullptr;
    cotag_result* summary = nullptr;
    detail::call(function, context.get(), options.get(), &learned, &summary);
    Model model(learned);
    model.summary_ = Result(summary);
    return model;
  }

  Result summary_{nullptr};
};

inline Options& Options::add(const std::string& key, const Corpus& corpus) {
  detail::call(cotag_options_add_corpus, get(), detail::c_string(key), corpus.get());
  return *this;
}

inline Options& Options::add(const std::string& key, const Model& model) {
  detail::call(cotag_options_add_model, get(), detail::c_string(key), model.get());
  return *this;
}

// Each vector has one item a token, or none when the tagger was not asked for it.
class Tagging : public detail::Handle<cotag_tagging, cotag_tagging_destroy> {
 public:
  using Handle::Handle;

  size_t size() const { return cotag_tagging_token_count(get()); }
  // Numbers for Model::tag_name.
  std::vector<uint16_t> tags() const { return detail::copy(cotag_tagging_tags(get()), size()); }
  std::vector<float> confidences() const { return detail::copy(cotag_tagging_confidences(get()), size()); }
  std::vector<uint16_t> nbest_tags(size_t rank) const {
    return detail::copy(cotag_tagging_nbest_tags(get(), rank), size());
  }
  double nbest_score(size_t sentence, size_t rank) const {
    return cotag_tagging_nbest_score(get(), sentence, rank);
  }
};

// Words are counted through the whole text, and layers as Model::layers lists them.
class Annotated : public detail::Handle<cotag_annotation, cotag_annotation_destroy> {
 public:
  struct Span {
    size_t layer;
    std::string_view type;
    size_t first_word;
    size_t word_count;
    size_t begin;  // in bytes of the text
    size_t end;
    double confidence;
  };

  using Handle::Handle;

  size_t word_count() const { return cotag_annotation_word_count(get()); }
  size_t sentence_count() const { return cotag_annotation_sentence_count(get()); }
  size_t sentence_length(size_t sentence) const { return cotag_annotation_sentence_length(get(), sentence); }
  std::string_view word(size_t index) const { return detail::view(cotag_annotation_word(get(), index)); }
  size_t token_begin(size_t index) const { return cotag_annotation_token_begin(get(), index); }
  size_t token_end(size_t index) const { return cotag_annotation_token_end(get(), index); }
  std::string_view value(size_t layer, size_t index) const {
    return detail::view(cotag_annotation_value(get(), layer, index));
  }
  double confidence(size_t layer, size_t index) const {
    return cotag_annotation_confidence(get(), layer, index);
  }
  // Layer by layer, in the order of the text.
  std::vector<Span> spans() const {
    std::vector<Span> found(cotag_annotation_span_count(get()));
    for (size_t at = 0; at < found.size(); ++at) {
      found[at] = {
          cotag_annotation_span_layer(get(), at),      detail::view(cotag_annotation_span_type(get(), at)),
          cotag_annotation_span_first_word(get(), at), cotag_annotation_span_word_count(get(), at),
          cotag_annotation_span_begin(get(), at),      cotag_annotation_span_end(get(), at),
          cotag_annotation_span_confidence(get(), at)};
    }
    return found;
  }
};

class Tagger : public detail::Handle<cotag_tagger, cotag_tagger_destroy> {
 public:
  Tagger(const Context& context, const Model& model, const Options& options = {})
      : Handle(detail::make<cotag_tagger>(cotag_tagger_create, context.get(), model.get(), options.get())) {}

  std::vector<std::string> tag(const std::vector<std::string>& words) {
    std::vector<const char*> tags(words.size());
    detail::call(cotag_tagger_tag_words, get(), detail::c_strings(words).data(), words.size(), tags.data());
    return {tags.begin(), tags.end()};
  }
  Annotated annotate(std::string_view text) {
    return Annotated(
        detail::make<cotag_annotation>(cotag_tagger_annotate_text, get(), text.data(), text.size()));
  }
  Annotated annotate(const Corpus& corpus) {
    return Annotated(detail::make<cotag_annotation>(cotag_tagger_annotate_corpus, get(), corpus.get()));
  }
  Tagging tag_corpus(const Corpus& corpus) {
    return Tagging(detail::make<cotag_tagging>(cotag_tagger_tag_corpus, get(), corpus.get()));
  }
};

class Round : public detail::Handle<cotag_round, cotag_round_destroy> {
 public:
  using Handle::Handle;

  uint32_t number() const { return cotag_round_number(get()); }
  std::string_view student() const { return detail::view(cotag_round_student(get())); }
  std::string_view teacher() const { return detail::view(cotag_round_teacher(get())); }
  size_t cache_count() const { return cotag_round_cache_count(get()); }
  size_t selected_count() const { return cotag_round_selected_count(get()); }
  size_t labelled_count() const { return cotag_round_labelled_count(get()); }
  // With the teacher's tags.
  Corpus selected() const { return Corpus(detail::make<cotag_corpus>(cotag_round_selected, get())); }
  bool rolled_back() const { return cotag_round_rolled_back(get()) != 0; }
  // In percent, or NaN.
  double agreement() const { return cotag_round_agreement(get()); }
  double dev_score() const { return cotag_round_dev_score(get()); }
  double dev_score_tried() const { return cotag_round_dev_score_tried(get()); }
};

class Loop : public detail::Handle<cotag_loop, cotag_loop_destroy> {
 public:
  Loop(const Context& context, const Options& options)
      : Handle(detail::make<cotag_loop>(cotag_loop_create, context.get(), options.get())) {}

  // The round's line of the journal, or nothing when the run has ended.
  std::optional<Result> step() {
    Result round(detail::make<cotag_result>(cotag_loop_step, get()));
    if (round.get() == nullptr) return std::nullopt;
    return round;
  }
  void add_labels(const Corpus& labels) { detail::call(cotag_loop_add_labels, get(), labels.get()); }
  void add_text(const Corpus& text) { detail::call(cotag_loop_add_text, get(), text.get()); }
  Corpus suggest(const Options& options) const {
    return Corpus(detail::make<cotag_corpus>(cotag_loop_suggest, get(), options.get()));
  }
  Round last_round() const { return Round(detail::make<cotag_round>(cotag_loop_last_round, get())); }
  Model model() const { return Model(detail::make<cotag_model>(cotag_loop_model, get())); }
  Result summary() const { return Result(detail::make<cotag_result>(cotag_loop_summary, get())); }
};

class Counts : public detail::Handle<cotag_counts, cotag_counts_destroy> {
 public:
  using Handle::Handle;
  Counts(const Context& context, const Options& options)
      : Handle(detail::make<cotag_counts>(cotag_counts_create, context.get(), options.get())) {}

  static Counts load(const Context& context, const std::string& path) {
    return Counts(detail::make<cotag_counts>(cotag_counts_load_file, context.get(), detail::c_string(path)));
  }
  static Counts from_bytes(const Context& context, std::string_view bytes) {
    return Counts(
        detail::make<cotag_counts>(cotag_counts_load_buffer, context.get(), bytes.data(), bytes.size()));
  }
  static Counts merge(const Context& context, const Counts& first, const Counts& second) {
    return Counts(detail::make<cotag_counts>(cotag_counts_merge, context.get(), first.get(), second.get()));
  }

  void save(const std::string& path) const {
    detail::call(cotag_counts_save_file, get(), detail::c_string(path));
  }
  std::string to_bytes() const { return detail::saved_bytes(cotag_counts_save_buffer, get()); }
  uint64_t token_count() const { return cotag_counts_token_count(get()); }
};

class Labelling : public detail::Handle<cotag_labelling, cotag_labelling_destroy> {
 public:
  Labelling(const Context& context, const Options& options)
      : Handle(detail::make<cotag_labelling>(cotag_labelling_open, context.get(), options.get())) {}

  Result request(const std::string& name, const std::string& arguments = "{}") {
    return Result(detail::make<cotag_result>(cotag_labelling_request, get(), detail::c_string(name),
                                             detail::c_string(arguments)));
  }
  // Whether there was anything to do.
  bool learn() {
    int worked = 0;
    detail::call(cotag_labelling_learn, get(), &worked);
    return worked != 0;
  }
  std::string exported(const Options& options) {
    const detail::Handle<cotag_buffer, cotag_buffer_destroy> buffer(
        detail::make<cotag_buffer>(cotag_labelling_export, get(), options.get()));
    return {static_cast<const char*>(cotag_buffer_data(buffer.get())), cotag_buffer_size(buffer.get())};
  }
};

}  // namespace api1
}  // namespace cotag
