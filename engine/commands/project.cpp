
#include "engine/commands/command.hpp"
#include "engine/commands/seeds.hpp"
#include "engine/core/base/error.hpp"
#include "engine/core/base/lists.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/host/labeller.hpp"
#include "engine/core/layers/boundaries/word_finder.hpp"
#include "engine/tools/projection/alignment.hpp"
#include "engine/tools/projection/projection.hpp"

namespace cotag {
namespace {

constexpr std::string_view methods = "majority|token|reestimate";
constexpr std::string_view symmetrizations = "intersect|grow|union";

template <class Enum>
Enum chosen(std::string_view choices, const std::string& name) {
  return static_cast<Enum>(index_in(split(choices, '|'), name));
}

ParallelSide read_side(const Request& request, const std::string& key, ReadOptions how) {
  const std::string value = request.options.text(key);
  if (request.is_attached(value)) return side_of(request.corpus(value, how));
  // Another aligner counted the words between spaces.
  if (request.options.given("alignments") && how.tokenization == Tokenization::detect)
    how.tokenization = Tokenization::tokenized;
  return read_parallel_side(request.runtime, value, how);
}

ParallelText read_text(const Request& request, const Model* model, const Corpus& seed) {
  const ReadOptions source =
      model != nullptr ? request.pool_options(model->token_habits) : request.read_options(Expect::labelled);
  ReadOptions target = request.pool_options(seed.empty() ? "" : learn_token_habits(seed));
  target.keep_source = true;
  ParallelSide source_side = read_side(request, "source", source);
  // Another aligner's links count the words as they are, and each sentence must stay in its row.
  if (model != nullptr && !request.options.given("alignments")) {
    Corpus split = split_anew(request.runtime, model->splitting, source_side.corpus);
    if (split.size() == source_side.corpus.size()) source_side.corpus = std::move(split);
  }
  ParallelText text = ParallelText::pair_up(source_side, read_side(request, "target", target));
  request.runtime.note(fmt::format("{}: {} and {}", counted(text.size(), "pair"),
                                   counted(text.source.token_count(), "source token"),
                                   counted(text.target.token_count(), "target token")));
  if (text.size() < text.row_count)
    request.runtime.note(
        fmt::format("skipped {} with an empty side", counted(text.row_count - text.size(), "pair")));
  return text;
}

Corpus tagged_by(const Request& request, const Model& model, const Corpus& source) {
  if (!is_tagged_as_is(model.layers[0].kind))
    fail(Fault::usage, "this model gives no tags to project. Give one of parts of speech or names.");
  Labeller labeller(request.runtime, model.tagger(request.options.text("use")));
  const Tagging prediction = labeller.label(source);
  return source.retagged([&](uint32_t token) { return prediction.tagset->name(prediction.tags[token]); });
}

ProjectionRules rules_of(const Options& options) {
  const std::string unaligned = options.text("unaligned");
  return {.method = chosen<ProjectionMethod>(methods, options.text("method")),
          // A default tag is for what nothing else covers, and the expansion reads each word's neighbours.
          .fill = options.flag("fill") || options.given("unaligned") || options.given("seed"),
          .unaligned_tag = unaligned == "_" ? "" : unaligned,
          .max_unaligned = options.number("max-unaligned"),
          .max_multiple = options.number("max-multiple"),
          .second_share = options.number("second-share")};
}

Alignment alignment_of(const Request& request, const ParallelText& text, bool spans) {
  const Options& options = request.options;
  if (options.given("alignments")) return read_alignment(request.runtime, options.text("alignments"), text);
  // A word's votes can do without most links, but a name or a single token cannot.
  const std::string usual = options.text("method") == "majority" && !spans ? "intersect" : "grow";
  const std::string name = options.given("symmetrize") ? options.text("symmetrize") : usual;
  return align(request.runtime, text, chosen<Symmetrization>(symmetrizations, name));
}

void check_options(const Request& request) {
  const Options& options = request.options;
  if (options.given("alignments") && options.given("symmetrize"))
    fail(Fault::usage,
         "--symmetrize is for the built-in aligner, which --alignments replaces. Give one of them.");
  if (options.given("save-alignments") &&
      resolved_path(options.text("save-alignments")) == resolved_path(options.text("output")))
    fail(Fault::usage, "--save-alignments and --output are the same. Give each a file of its own.");
  if (!options.given("model")) request.warn_of_idle("use", "without -m");
  if (options.text("method") != "reestimate")
    request.warn_of_idle("second-share", "without --method reestimate");
  if (options.text("method") != "majority") request.warn_of_idle("fill", "without --method majority");
}

// So that a cancel is heard meanwhile.
std::vector<std::string> format_in_pieces(const Runtime& runtime, const Corpus& corpus,
                                          const WriteOptions& format) {
  constexpr uint32_t piece = 5000;
  const auto writer = make_writer(format);
  std::vector<std::string> pieces;
  for (uint32_t first = 0; first < corpus.size(); first += piece) {
    runtime.stop_if_cancelled();
    Document document =
        document_of(corpus.subset(numbers_between(first, std::min(first + piece, corpus.size()))));
    if (!corpus.opens_document(first)) std::erase(document.document_starts, 0);
    writer->write(document, pieces.emplace_back());
  }
  writer->finish(pieces.emplace_back());
  return pieces;
}

Result summarize(const Request& request, const ParallelText& text, const Alignment& alignment,
                 const Corpus& projected) {
  size_t links = 0;
  for (const Links& each : alignment) links += each.size();
  request.runtime.note(fmt::format(
      "{}; {} kept, with a tag on {:.1f}% of {}", counted(links, "link"), counted(projected.size(), "pair"),
      100.0 * projected.tagged_count() / projected.token_count(), counted(projected.token_count(), "token")));
  return {fmt::format(R"({{"pairs":{},"skipped":{},"filtered":{},"links":{},"tokens":{},"tagged":{}}})",
                      projected.size(), text.row_count - text.size(), text.size() - projected.size(), links,
                      projected.token_count(), projected.tagged_count()),
          ""};
}

Result run_project(const Request& request) {
  const Options& options = request.options;
  check_options(request);
  WriteOptions format = request.write_options("conllu");
  format.gathers = true;
  make_writer(format);  // An unknown format shows before the work.
  const auto model = options.given("model") ? request.model(options.text("model")) : nullptr;
  // The tags are the model's own, unless a map or a seed gives others.
  if (model && !options.given("tag-map") && !options.given("seed"))
    format.column = request.read_options(Expect::labelled, *model).column;
  const TagMap map =
      options.given("tag-map") ? TagMap::load(request.runtime, options.text("tag-map")) : TagMap();
  const Corpus seed = read_all_seeds(request, request.read_options(Expect::labelled));

  ParallelText text = read_text(request, model.get(), seed);
  // --column has chosen among the source's columns. Only what it says of the kind of tags holds for the output.
  const auto& origin = text.source.source(0).document;
  if (!model && options.given("column") && !is_known_layer(format.column))
    format.column = origin ? origin->tags.name : "";
  if (model) text.source = tagged_by(request, *model, text.source);
  if (options.given("tag-map")) text.source = map.apply(request.runtime, text.source);
  const bool spans = Tagset(text.source.used_tags()).are_spans();
  if (!seed.empty() && (spans || Tagset(seed.used_tags()).are_spans()))
    fail(Fault::usage,
         "--seed expands parts of speech, not spans. Leave it out, and rename types with --tag-map.");

  const Alignment alignment = alignment_of(request, text, spans);
  Corpus projected = project(request.runtime, text, alignment, rules_of(options));
  if (!seed.empty()) projected = expand_tags(request.runtime, projected, seed, map);
  if (projected.tagged_count() == 0)
    request.runtime.warn("no word got a tag. Are the two files translations of each other, line for line?");

  const std::vector<std::string> pieces = format_in_pieces(request.runtime, projected, format);
  if (options.given("save-alignments"))
    write_file(request.runtime, options.text("save-alignments"),
               format_alignment(request.runtime, alignment, text));
  Output output(request.runtime, options.text("output"));
  for (const std::string& piece : pieces) {
    request.runtime.stop_if_cancelled();
    output.write(piece);
  }
  output.commit();
  return summarize(request, text, alignment, projected);
}

}  // namespace

Command project_command() {
  using enum OptionType;
  OptionSpec model = common::model(false);
  model.help = "a model of the source language; without one, the source's own tags are projected";
  const common::Table own{
      model,
      common::use(),
      {.name = "source",
       .type = input,
       .placeholder = "FILE",
       .help = "text in the model's language, a sentence a line",
       .required = true},
      {.name = "target",
       .type = input,
       .placeholder = "FILE",
       .help = "its translation, line for line",
       .required = true},
      {"alignments", input, "FILE", "links as 0-0 1-2, source first, in place of the built-in aligner"},
      {"save-alignments", output, "FILE", "also write the links, in that form"},
      {"symmetrize", choice, std::string(symmetrizations),
       "how to join the aligner's two directions; intersect for a majority of parts of speech, else grow"},
      {"tag-map", input, "FILE", "lines of FROM TO that rename the source's tags, or penn-core"},
      {.name = "seed",
       .type = input,
       .placeholder = "FILE",
       .help = "labelled sentences of the target language, whose tags the output then has",
       .repeats = true},
      {"method", choice, std::string(methods),
       "give each word its commonest tag, each token that of its own link, or each word at most two",
       "majority"},
      {"fill", flag, "", "with majority, also give a token without a link the tag of its word"},
      {"unaligned", text, "TAG", "the tag of a word that gets none; by default it stays unknown"},
      {"max-unaligned", number, "F", "drop a pair when more than this share of its target words has no link",
       "1", 0, 1},
      {"max-multiple", number, "F",
       "drop a pair when more than this share of its target words has several links", "1", 0, 1},
      {"second-share", number, "F", "for reestimate, how much of its second tag a word keeps", "0.5", 0, 1}};
  return {"project",
          "carry tags from a text to its translation",
          "-m MODEL --source FILE --target FILE -o FILE",
          "cotag project -m english.cotag --source text.en --target text.ha -o projected.conllu",
          "",
          common::concat({own, common::writing(), common::reading()}),
          run_project};
}

}  // namespace cotag
