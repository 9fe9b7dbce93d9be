#include "engine/formats/check/check.hpp"

#include <cotag/sdk/morphemes.hpp>
#include <deque>
#include <filesystem>

#include "engine/commands/command.hpp"
#include "engine/core/base/error.hpp"
#include "engine/core/base/json.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/bytes/byte_source.hpp"
#include "engine/formats/stream/sample.hpp"
#include "engine/learning/layers/plan.hpp"
#include "engine/learning/layers/word_learning.hpp"

namespace cotag {
namespace {

// In the order of Role, and of Severity.
constexpr std::array role_names{"seed", "pool", "dev", "test"};
constexpr std::array severity_names{"serious", "likely", "minor"};
constexpr size_t most_flaws_listed = 20;

struct File {
  Corpus corpus;  // of a long pool, a sample
  Extent extent;
  Role role;
  std::string description;
  std::vector<Reason> reasons;
};

class Checker {
 public:
  explicit Checker(const Request& request) : request_(request) {}

  // Seeds come first, so that raw text is split as they are.
  void read_files() {
    const Options& options = request_.options;
    std::vector<std::string> pools = options.all("pool");
    for (const std::string& value : options.all("seed")) add(split_weight(value).first, Role::seed);
    for (const std::string& value : options.all("input"))
      is_plain_text(value) ? pools.push_back(value) : add(value, std::nullopt);
    for (const std::string& value : options.all("dev")) add(value, Role::dev);
    for (const std::string& value : options.all("test")) add(value, Role::test);
    for (const std::string& value : pools) add(value, Role::pool);
    if (files_.empty() && refusals_.empty())
      fail(Fault::usage, "check needs a file. Try `cotag check --seed FILE --pool FILE`.");
  }

  Result report() {
    std::vector<CheckedCorpus> corpora;
    corpora.reserve(files_.size());
    for (const File& file : files_) corpora.push_back({&file.corpus, file.role});
    const auto more = check_corpora(request_.runtime, corpora, request_.read_options(Expect::anything));
    findings_.insert(findings_.end(), more.begin(), more.end());
    std::ranges::stable_sort(findings_, {}, &Finding::severity);

    Json json{{"files", Json::array()}, {"findings", Json::array()}};
    std::string text;
    for (const File& file : files_) {
      Json& entry = json["files"].emplace_back();
      text += describe(file, entry);
      text += describe_start(file.corpus, entry);
      text += describe_reasons(file, entry);
    }
    text += describe_splitting(json);
    for (const Finding& finding : findings_) {
      const char* severity = severity_names.at(static_cast<size_t>(finding.severity));
      json["findings"].push_back({{"severity", severity}, {"message", finding.message}});
      text += fmt::format("{} [{}]\n", finding.message, severity);
    }
    if (findings_.empty() && refusals_.empty()) text += "Nothing looks wrong.\n";
    fail_if_due(text);
    return {dump(json), text};
  }

 private:
  bool is_plain_text(const std::string& path) const {
    if (!is_file(path)) return false;
    try {
      ReadOptions how = request_.read_options(Expect::anything);
      how.on_flaw = [](const std::string& /*message*/, bool /*fatal*/) {};
      return open_reader(request_.runtime.silent(), path, how)->format() == "text";
    } catch (const Error&) {
      return false;
    }
  }

  // Among labelled files with no role, the first is the seed, unless their names say otherwise.
  Role guess_role(const Corpus& corpus) const {
    if (corpus.tagged_count() == 0) return Role::pool;
    const std::string name = ascii_lower(std::filesystem::path(corpus.name()).filename().string());
    if (has(name, "seed") || has(name, "train")) return Role::seed;
    if (has(name, "dev")) return Role::dev;
    const bool has_seed = std::ranges::count(files_, Role::seed, &File::role) > 0;
    return has_seed || has(name, "test") ? Role::test : Role::seed;
  }

  // How well a raw pool will be split, judged on parts of the seed.
  std::string describe_splitting(Json& json) const {
    Inputs inputs{.token_habits = habits()};
    for (const File& file : files_) {
      if (file.role == Role::seed || file.role == Role::pool)
        (file.role == Role::seed ? inputs.seeds : inputs.pools).push_back(file.corpus);
    }
    if (inputs.seeds.empty() || raw_sources(inputs.pools).empty()) return "";
    const Settings settings{.random_seed = 1};
    WordLearner learner(request_.runtime, {request_.registry, settings}, inputs);
    const bool learns = learner.try_out(request_.runtime);
    if (!learner.score_of_rules()) return "";
    const double f1 = learner.held_out_words().f1();
    json["words"] = {{"learned", learns}, {"f1", f1}, {"f1_of_rules", *learner.score_of_rules()}};
    return fmt::format(
        "The pool is raw text. On held-out parts of the seed, rules find {:.1f}% of the words{}. "
        "The other {:.1f}% can get no right tag.\n",
        *learner.score_of_rules(),
        learns ? fmt::format(", and splitting as learned from the seed {:.1f}%", f1) : "", 100 - f1);
  }

  std::string habits() const {
    Corpus seeds;
    for (const File& file : files_) {
      if (file.role == Role::seed) seeds.append(file.corpus);
    }
    return seeds.empty() ? "" : learn_token_habits(seeds);
  }

  void add(const std::string& value, std::optional<Role> role) {
    ReadOptions how = role == Role::pool ? request_.pool_options(habits())
                                         : request_.read_options(role ? Expect::labelled : Expect::anything);
    how.patient = true;
    // A seed may have some of the layers only.
    if (role != Role::pool) how.layers = LayerChoice::parse(request_.options.text("layers")).names();
    if (!how.layers.empty()) how.expect = Expect::anything;
    size_t flaws = 0;
    how.on_flaw = [&](const std::string& message, bool fatal) {
      if (++flaws > most_flaws_listed && (!fatal || !refusals_.empty())) return;
      fatal ? refusals_.push_back(message) : findings_.push_back({Severity::likely, message});
    };
    try {
      const auto reader = request_.is_attached(value) ? nullptr : open_reader(request_.runtime, value, how);
      Extent extent;
      Corpus corpus = !reader              ? request_.corpus(value, how)
                      : role == Role::pool ? read_sample(request_.runtime, *reader, input_name(value), how,
                                                         usual_sample_words, &extent)
                                           : read_all(*reader, input_name(value), how.expect, true);
      if (extent.words <= corpus.token_count())
        extent = {corpus.view().document_count(), corpus.size(), corpus.token_count()};
      if (flaws > most_flaws_listed)
        findings_.push_back(
            {Severity::likely, fmt::format("{}: {} in all.", corpus.name(), counted(flaws, "such flaw"))});
      if (role != Role::pool) check_glosses(corpus);
      const Role taken = role ? *role : guess_role(corpus);
      files_.push_back({std::move(corpus), extent, taken, reader ? reader->description() : "in memory",
                        reader ? reader->reasons() : std::vector<Reason>()});
    } catch (const Error& error) {
      if (error.fault() != Fault::input) throw;
      refusals_.emplace_back(error.what());
    }
  }

  void check_glosses(const Corpus& corpus) {
    size_t found = 0;
    for (uint32_t sentence = 0; sentence < corpus.size(); ++sentence) {
      const auto& [source, number] = corpus.source(sentence);
      const Annotation* cuts = source ? source->labels(std::string(morpheme_layers[morpheme_line])) : nullptr;
      const Annotation* glosses = source ? source->labels(std::string(morpheme_layers[gloss_line])) : nullptr;
      if (cuts == nullptr || glosses == nullptr) continue;
      for (uint32_t word = source->sentence_starts[number]; word < source->sentence_starts[number + 1];
           ++word) {
        const std::string_view gloss = (*glosses)[word];
        if (sdk::is_open_item(gloss) || !sdk::shared_joints((*cuts)[word], gloss).empty()) continue;
        if (++found > most_flaws_listed) return;
        findings_.push_back(
            {Severity::likely, fmt::format("{}: {} is glossed {}. Give one gloss for each morpheme.",
                                           corpus.place(sentence), shown((*cuts)[word]), shown(gloss))});
      }
    }
  }

  // The first words with their tags, which show at a glance whether the right columns were taken.
  static std::string describe_start(const Corpus& corpus, Json& json) {
    constexpr uint32_t most_words_listed = 6;
    std::vector<std::string> pairs;
    for (uint32_t token = 0; token < std::min(corpus.token_count(), most_words_listed); ++token) {
      const std::string_view word = corpus.written(token);
      const std::string_view tag = corpus.tag_name(token);
      json["first_tokens"].push_back(word);
      json["first_tags"].push_back(tag.empty() ? Json() : Json(tag));
      pairs.push_back(corpus.tagged_count() == 0 ? shown(word)
                                                 : fmt::format("{} {}", shown(word), tag.empty() ? "_" : tag));
    }
    return "  starts with " + join(pairs, ", ") + "\n";
  }

  static std::string describe_reasons(const File& file, Json& json) {
    std::string text;
    json["reasons"] = Json::array();
    for (const Reason& reason : file.reasons) {
      json["reasons"].push_back({{"rule", reason.rule}, {"reason", reason.text}});
      text +=
          fmt::format("  {} {} [{}]\n", text.empty() ? "read so because" : "  and", reason.text, reason.rule);
    }
    return text;
  }

  static std::string describe(const File& file, Json& json) {
    const Corpus& corpus = file.corpus;
    const char* role = role_names.at(static_cast<size_t>(file.role));
    const auto [documents, sentences, tokens] = file.extent;
    std::vector<std::string> tags = corpus.used_tags();
    std::ranges::sort(tags);
    json = {{"name", corpus.name()},           {"role", role},
            {"read_as", file.description},     {"documents", documents},
            {"sentences", sentences},          {"tokens", tokens},
            {"tagged", corpus.tagged_count()}, {"tags", tags}};
    std::string text = fmt::format("{} ({}): {}\n  {}{}, {}", corpus.name(), role, file.description,
                                   documents > 0 ? counted(documents, "document") + ", " : "",
                                   counted(sentences, "sentence"), counted(tokens, "token"));
    if (tags.empty()) return text + ", no tags\n";
    if (corpus.tagged_count() < corpus.token_count())
      text += fmt::format(", {} of them tagged", with_commas(corpus.tagged_count()));
    text += fmt::format("\n  {}: ", counted(tags.size(), "tag"));
    constexpr size_t most_tags_listed = 60;
    if (tags.size() > most_tags_listed) {
      tags.resize(most_tags_listed);
      tags.emplace_back("...");
    }
    return text + join(tags, " ") + "\n";
  }

  // A failure has no result, so what was found goes to the log.
  void fail_if_due(const std::string& report) const {
    const bool strict =
        request_.options.flag("strict") && !findings_.empty() && findings_[0].severity != Severity::minor;
    if (refusals_.empty() && !strict) return;
    if (!report.empty()) request_.runtime.note(std::string(trim(report)));
    fail(Fault::input, "{}", refusals_.empty() ? findings_[0].message : join(refusals_, "\n"));
  }

  const Request& request_;
  std::deque<File> files_;
  std::vector<Finding> findings_;
  std::vector<std::string> refusals_;
};

Result run_check(const Request& request) {
  Checker checker(request);
  checker.read_files();
  return checker.report();
}

OptionSpec files(const std::string& name, const std::string& help) {
  return {.name = name, .type = OptionType::input, .placeholder = "FILE", .help = help, .repeats = true};
}

}  // namespace

Command check_command() {
  const common::Table own{
      files("input", "files whose roles are guessed from their tags and names"),
      files("seed", "labelled sentences to train on"),
      files("pool", "unlabelled text"),
      files("dev", "labelled sentences to tune on"),
      files("test", "labelled sentences to score on"),
      {"layers", OptionType::text, "NAMES", "read these layers too, such as morphemes,gloss"},
      {"strict", OptionType::flag, "",
       "fail on a serious or likely finding, not only on a file that cannot be read"}};
  return {"check",
          "say how files are read, and what looks wrong in them",
          "[--seed FILE...] [--pool FILE...] [FILE...]",
          "cotag check --seed labelled.csv --pool text.txt --test test.conllu",
          "input",
          common::concat({own, common::reading()}),
          run_check};
}

}  // namespace cotag
