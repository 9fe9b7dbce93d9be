#include "engine/commands/tag.hpp"

#include "engine/base/error.hpp"
#include "engine/base/output.hpp"
#include "engine/base/relay.hpp"
#include "engine/base/strings.hpp"
#include "engine/formats/stream/folder.hpp"
#include "engine/formats/stream/sampled_file.hpp"
#include "engine/layers/plan.hpp"

namespace cotag {
namespace {

LabelOptions label_options(const Options& options) {
  return {options.flag("confidence"), options.integer("nbest"), options.flag("keep-tags")};
}

struct Piece {
  Passage passage;
  std::string source;
  Prediction prediction;
};

// Reading, tagging and writing.
class Stages {
 public:
  explicit Stages(const Request& request)
      : request_(request),
        paths_(request.options.given("input") ? request.options.all("input") : std::vector<std::string>{"-"}),
        model_(request.model(request.options.text("model"))),
        annotator_(make_annotator(request, *model_)),
        adapter_(make_adapter(request, *model_)),
        how_(request.read_options(request.options.flag("keep-tags") ? Expect::anything : Expect::text,
                                  *model_)) {
    check_output(request.options.text("output"), paths_);
    output_.emplace(request.runtime, request.options.text("output"));
    reader_ = open_reader(request.runtime, paths_[0], how_);
    WriteOptions format = request.write_options(reader_->format());
    format.column = how_.column;
    format.gathers = paths_.size() > 1 || is_folder(paths_[0]);
    writer_ = make_writer(format);
  }

  bool read(Piece& piece) {
    request_.runtime.stop_if_cancelled();
    while (!reader_->next(piece.passage)) {
      if (++path_ == paths_.size()) return false;
      reader_ = open_reader(request_.runtime, paths_[path_], how_);
    }
    if (how_.expect != Expect::text && !request_.options.given("column"))
      take_tags_from(model_->layers.first, piece.passage);
    piece.source = input_name(paths_[path_]);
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
    const auto tag = [&](Piece& piece, size_t worker) {
      if (worker > 0 && !others[worker]) others[worker].emplace(make_annotator(request_, *model_));
      piece.prediction = (worker == 0 ? annotator_ : *others[worker]).annotate(piece.passage, piece.source);
    };
    Piece next;
    for (bool more = read(next); more;) {
      if (next.passage.words.size() < long_passage) {
        tag(next, 0);
        write(next);
        more = read(next);
        continue;
      }
      bool taken = false;
      const auto take_long = [&](Piece& piece) {
        if (std::exchange(taken, true)) more = read(next);
        if (!more || next.passage.words.size() < long_passage) return false;
        std::swap(piece, next);
        return true;
      };
      relay<Piece>(request_.runtime, workers, take_long, tag, [&](const Piece& piece) { write(piece); });
    }
  }

  bool adapts() const { return adapter_.has_value(); }

  // Any document may be in a cluster with any other, so nothing is written until all is read.
  void adapt_to_all() {
    std::vector<Piece> pieces;
    Corpus text(annotator_.first.tagset());
    for (Piece piece; read(piece); piece = {}) {
      annotator_.words.split(piece.passage);
      annotator_.first.check_held(piece.passage, piece.source);
      if (!pieces.empty() && piece.passage.file != pieces.back().passage.file) text.begin_document();
      append_passage(piece.passage, true, text);
      pieces.push_back(std::move(piece));
    }
    const Prediction whole = adapter_->label(text);
    for (Piece& piece : pieces) {
      piece.prediction =
          part_of(whole, {static_cast<uint32_t>(sentences_), static_cast<uint32_t>(tokens_),
                          piece.passage.size(), static_cast<uint32_t>(piece.passage.words.size())});
      annotator_.later.add_to(piece.prediction, piece.passage);
      annotator_.later.hide(piece.prediction);
      write(std::exchange(piece, {}));
    }
  }

  void write(const Piece& piece) {
    bytes_.clear();
    writer_->write(piece.passage, &piece.prediction, bytes_);
    output_->write(bytes_);
    sentences_ += piece.passage.size();
    tokens_ += piece.passage.words.size();
  }

  Result finish() {
    request_.runtime.stop_if_cancelled();
    bytes_.clear();
    writer_->finish(bytes_);
    output_->write(bytes_);
    output_->commit();
    return {fmt::format(R"({{"sentences":{},"tokens":{}}})", sentences_, tokens_), ""};
  }

 private:
  const Request& request_;
  std::vector<std::string> paths_;
  size_t path_ = 0;
  std::shared_ptr<const Model> model_;
  Annotator annotator_;
  std::optional<Adapter> adapter_;
  ReadOptions how_;
  std::optional<Output> output_;
  std::unique_ptr<Reader> reader_;
  std::unique_ptr<Writer> writer_;
  std::string bytes_;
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

common::Table common::labelling() {
  return {
      use(),
      {"confidence", OptionType::flag, "", "add the probability of each tag"},
      {"nbest", OptionType::integer, "N", "give the N best tag sequences", "", 1, 1000},
      {"keep-tags", OptionType::flag, "", "hold the tags that the input already has, and fill in the rest"}};
}

common::Table common::adapting() {
  return {
      {"adapt", OptionType::flag, "",
       "first learn from the surest sentences of this text; the model file is unchanged"},
      {"adapt-by", OptionType::choice, "margin|coref|cross-coref",
       "what makes a sentence sure: its margin, or also its names' other mentions in its document or cluster",
       "cross-coref"}};
}

Annotator make_annotator(const Request& request, const Model& model) {
  if (!model.layers.first_shown && request.options.given("nbest"))
    fail(Fault::usage, "--nbest ranks sequences of tags, and this model writes only {}. Leave it out.",
         join(shown_layers(model.layers), " and "));
  return {request.runtime, model, label_options(request.options), &model.tagger(request.options.text("use"))};
}

std::optional<Adapter> make_adapter(const Request& request, const Model& model) {
  const Options& options = request.options;
  if (!options.flag("adapt")) {
    if (options.given("adapt-by")) fail(Fault::usage, "--adapt-by is a setting of --adapt. Give both.");
    return std::nullopt;
  }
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
  return {
      "tag",
      "tag text with a model",
      "-m MODEL [FILE...]",
      "echo \"The ferry left early .\" | cotag tag -m my.cotag",
      "input",
      common::concat({inputs, common::writing(), common::labelling(), common::adapting(), common::reading()}),
      run_tag};
}

}  // namespace cotag
