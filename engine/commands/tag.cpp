#include "engine/commands/tag.hpp"

#include "engine/commands/relay.hpp"
#include "engine/commands/transfer.hpp"
#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/formats/stream/folder.hpp"

namespace cotag {
namespace {

// Reading, tagging and writing.
class Stages {
 public:
  explicit Stages(const Request& request)
      : request_(request),
        model_(request.model(request.options.text("model"))),
        annotator_(make_annotator(request, *model_)),
        adapter_(make_adapter(request, *model_)),
        holds_tags_(request.options.flag("keep-tags")),
        transfer_(request,
                  request.options.given("input") ? request.options.all("input") : std::vector<std::string>{"-"},
                  request.read_options(holds_tags_ ? Expect::anything : Expect::text, *model_)) {}

  bool read(Document& document) {
    if (!transfer_.read(document)) return false;
    const Layer& own = model_->layers[0];
    if (holds_tags_ && !request_.options.given("column") && own.name != document.tags.name &&
        is_tagged_as_is(own.kind) && find_layer(document.columns, own.name) != nullptr)
      document.tags = labels_of(document, {own.name, own.kind});
    return true;
  }

  // Long passages go to workers, each with an annotator of its own: working out a common word again costs less
  // than sharing it. A short one may be all that a waiting sender has, so it is finished before the next read.
  void stream() {
    constexpr size_t long_passage = 16'000;
    // With more, they would wait for the reading, and each holds word types in memory.
    constexpr uint32_t most_workers = 16;
    const uint32_t workers = std::min(request_.runtime.threads(), most_workers);
    std::vector<std::optional<Annotator>> others(workers);
    const auto tag = [&](Document& document, size_t worker) {
      if (worker > 0 && !others[worker]) others[worker].emplace(make_annotator(request_, *model_));
      (worker == 0 ? annotator_ : *others[worker]).annotate(document);
    };
    Document next;
    for (bool more = read(next); more;) {
      if (next.words.size() < long_passage) {
        tag(next, 0);
        write(next);
        more = read(next);
        continue;
      }
      bool taken = false;
      const auto take_long = [&](Document& document) {
        if (std::exchange(taken, true)) more = read(next);
        if (!more || next.words.size() < long_passage) return false;
        std::swap(document, next);
        return true;
      };
      relay<Document>(request_.runtime, workers, take_long, tag,
                      [&](const Document& document) { write(document); });
    }
  }

  bool adapts() const { return adapter_.has_value(); }

  // Any document may be in a cluster with any other, so nothing is written until all is read.
  void adapt_to_all() {
    std::vector<Document> documents;
    Corpus text(annotator_.labeller().tagset());
    for (Document document; read(document); document = {}) {
      annotator_.words().split(document);
      annotator_.check_held(document);
      if (!documents.empty() && document.file != documents.back().file) text.begin_document();
      append_words(document, &document.tags, text);
      documents.push_back(std::move(document));
    }
    const Tagging whole = adapter_->label(text);
    for (Document& document : documents) {
      const Tagging part = part_of(whole, {static_cast<uint32_t>(sentences_), static_cast<uint32_t>(tokens_),
                                           document.size(), static_cast<uint32_t>(document.words.size())});
      annotator_.annotate_words(document, &part);
      write(std::exchange(document, {}));
    }
  }

  void write(const Document& document) {
    transfer_.write(document);
    sentences_ += document.size();
    tokens_ += document.words.size();
  }

  Result finish() {
    transfer_.finish();
    return {fmt::format(R"({{"sentences":{},"tokens":{}}})", sentences_, tokens_), ""};
  }

 private:
  const Request& request_;
  std::shared_ptr<const Model> model_;
  Annotator annotator_;
  std::optional<Adapter> adapter_;
  bool holds_tags_;
  Transfer transfer_;
  uint64_t sentences_ = 0;
  uint64_t tokens_ = 0;
};

Result run_tag(const Request& request) {
  Stages stages(request);
  if (stages.adapts()) {
    stages.adapt_to_all();
  } else {
    stages.stream();
  }
  return stages.finish();
}

}  // namespace

common::Table common::adapting() {
  return {
      {"adapt", OptionType::flag, "",
       "first learn from the surest sentences of this text; the model file is unchanged"},
      {"adapt-by", OptionType::choice, "margin|coref|cross-coref",
       "what makes a sentence sure: its margin, or also its names' other mentions in its document or cluster",
       "cross-coref"}};
}

std::optional<Adapter> make_adapter(const Request& request, const Model& model) {
  const Options& options = request.options;
  if (!options.flag("adapt")) {
    if (options.given("adapt-by")) fail(Fault::usage, "--adapt-by is a setting of --adapt. Give both.");
    return std::nullopt;
  }
  if (!is_tagged_as_is(model.layers[0].kind))
    fail(Fault::usage, "--adapt is for tags and names, and this model has neither. Leave it out.");
  const std::string measure = options.text("adapt-by");
  return Adapter(request.runtime, model.tagger(options.text("use")), label_options(options),
                 measure == "margin"  ? Confidence::margin
                 : measure == "coref" ? Confidence::coreference
                                      : Confidence::cross_document);
}

Command tag_command() {
  const common::Table inputs{common::model(),
                             {.name = "input",
                              .type = OptionType::input,
                              .placeholder = "FILE",
                              .help = "the text to tag; standard input by default",
                              .repeats = true}};
  return {"tag",
          "tag text with a model",
          "-m MODEL [FILE...]",
          "echo \"The ferry left early .\" | cotag tag -m my.cotag",
          "input",
          common::concat(
              {inputs, common::writing(true), annotator_options(), common::adapting(), common::reading()}),
          run_tag};
}

}  // namespace cotag
