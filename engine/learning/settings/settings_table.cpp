// Each setting's option, how it is read and how it is printed, side by side so that they cannot drift apart.
#include <algorithm>
#include <functional>
#include <stdexcept>
#include <type_traits>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/learning/settings/settings.hpp"

namespace cotag {
namespace {

using Values = std::vector<std::string>;
using Condition = std::function<bool(const Settings&)>;

struct SettingRow {
  OptionSpec option;
  // Gets the values given, else the default, else is not called.
  std::function<void(Settings&, Registry&, const Values&)> parse;
  std::function<Values(const Settings&)> print;
  Condition is_printed;
};

template <class Value>
SettingRow plain_row(OptionSpec option, Value Settings::*member, Condition is_printed) {
  const auto parse = [member](Settings& settings, Registry&, const Values& values) {
    if constexpr (std::is_same_v<Value, bool>) {
      settings.*member = values.back() == "true";
    } else if constexpr (std::is_same_v<Value, std::string>) {
      settings.*member = values.back();
    } else {
      settings.*member = static_cast<Value>(parse_number(values.back()).value_or(0));
    }
  };
  return {std::move(option), parse,
          [member](const Settings& settings) { return Values{fmt::format("{}", settings.*member)}; },
          std::move(is_printed)};
}

// A flag that switches a setting off.
SettingRow denial_row(OptionSpec option, bool Settings::*member, const Condition& matters) {
  return {std::move(option),
          [member](Settings& settings, Registry&, const Values& values) {
            settings.*member = settings.*member && values.back() != "true";
          },
          [](const Settings&) { return Values{"true"}; },
          [member, matters](const Settings& settings) { return !(settings.*member) && matters(settings); }};
}

SettingRow plugin_row(OptionSpec option, uint32_t kind, std::vector<Spec> Settings::*member,
                      Condition is_printed) {
  option.placeholder = "SPEC";
  option.repeats = true;
  return {std::move(option),
          [kind, member](Settings& settings, Registry& registry, const Values& values) {
            for (const std::string& text : values)
              (settings.*member).push_back(Spec::parse(registry, kind, text));
          },
          [member](const Settings& settings) {
            Values texts;
            for (const Spec& spec : settings.*member) texts.push_back(spec.text());
            return texts;
          },
          std::move(is_printed)};
}

SettingRow method_row() {
  return {{"method", OptionType::choice, "co|self|tri|em",
           "co-training, self-training, tri-training or EM, in place of the default recipe"},
          [](Settings& settings, Registry&, const Values& values) {
            for (const Method method : {Method::self, Method::co, Method::tri, Method::em}) {
              if (name_of(method) == values.back()) settings.method = method;
            }
          },
          [](const Settings& settings) { return Values{std::string(name_of(settings.method))}; },
          &Settings::bootstraps};
}

SettingRow layer_tagger_row() {
  return {{.name = "layer-tagger",
           .placeholder = "LAYER=SPEC",
           .help = "the tagger of a further layer, as in words=crf; words=none leaves raw text to the rules",
           .repeats = true},
          [](Settings& settings, Registry& registry, const Values& values) {
            for (const std::string& value : values) {
              const size_t equals = value.find('=');
              if (equals == std::string::npos)
                fail(Fault::usage, "cannot read --layer-tagger {}. Write it as LAYER=SPEC.", value);
              LayerTagger& each = settings.layer_taggers.emplace_back(
                  LayerTagger{value.substr(0, equals), value.substr(equals + 1)});
              each.spec == "none" ? each.spec.reset()
                                  : void(Spec::parse(registry, COTAG_KIND_TAGGER, *each.spec));
            }
          },
          [](const Settings& settings) {
            Values texts;
            for (const auto& [layer, spec] : settings.layer_taggers)
              texts.push_back(layer + "=" + spec.value_or("none"));
            return texts;
          },
          [](const Settings&) { return true; }};
}

// A setting is printed unless it cannot matter, or leaving it out of the printed options gives the same value.
std::vector<SettingRow> make_setting_rows() {
  using enum OptionType;
  using S = Settings;
  const Condition always = [](const S&) { return true; };
  const Condition loops = [](const S& run) { return run.rounds > 0; };
  const Condition taught = [](const S& run) { return !run.teachers.empty(); };
  return {
      method_row(),
      plugin_row({.name = "tagger",
                  .help = "a tagger, as name or name:key=value,key=value; key=1,2,4 tries each on --dev"},
                 COTAG_KIND_TAGGER, &S::taggers, always),
      plugin_row({.name = "select", .help = "a selector; several make a chain"}, COTAG_KIND_SELECTOR,
                 &S::selectors, loops),
      plugin_row(
          {.name = "teacher",
           .help = "a tagger that learns once from the seed, and then helps to label each cache as far as "
                   "cross-validation trusts it"},
          COTAG_KIND_TAGGER, &S::teachers, taught),
      plugin_row(
          {.name = "ask", .help = "a selector for labelling, which picks the sentences that --teacher labels"},
          COTAG_KIND_SELECTOR, &S::askers, taught),
      plain_row(
          {"ask-budget", integer, "WORDS", "the most words that --teacher labels in a round", "20000", 1, 1e8},
          &S::ask_budget, taught),
      plain_row({"keep-teachers", flag, "", "store the teachers in the model too, for --use"},
                &S::keep_teachers, &S::keep_teachers),
      plain_row({.name = "cache",
                 .type = integer,
                 .placeholder = "N",
                 .help = "sentences drawn from the pool each round; 0 is all; 100,500 tries each on --dev",
                 .takes_list = true},
                &S::cache, loops),
      plain_row({"cache-growth", number, "F", "the cache grows by this factor each round", "1", 0.01, 100},
                &S::cache_growth, [](const S& run) { return run.rounds > 0 && run.cache_growth != 1; }),
      plain_row({"rounds", integer, "N", "the most rounds; a round retrains one tagger"}, &S::rounds,
                &S::bootstraps),
      plain_row({"auto-weight", number, "F",
                 "the weight of a sentence that a teacher labelled; 1, but less in the default recipe, which "
                 "prints it",
                 "", 1e-6, 1e6},
                &S::auto_weight, [](const S& run) { return run.rounds > 0 && run.auto_weight != 1; }),
      plain_row({"relabel", flag, "",
                 "each round's sentences replace those of earlier rounds, and the pool is used again"},
                &S::relabel,
                [](const S& run) { return run.rounds > 0 && (run.relabel || run.method == Method::tri); }),
      plain_row({"disagreement", flag, "", "in tri-training, keep only sentences on which the student differs"},
                &S::disagreement, [](const S& run) { return run.rounds > 0 && run.disagreement; }),
      denial_row({"no-gate", flag, "", "keep a round even when it lowers the score on --dev"}, &S::gate, loops),
      plain_row({"agreement-size", integer, "N",
                 "pool sentences set aside to measure agreement, up to a fifth of the pool", "2000"},
                &S::agreement_size, [](const S& run) { return run.rounds > 0 && run.taggers.size() > 1; }),
      plain_row({"punctuation-tags", flag, "", "give each punctuation mark a tag of its own while training"},
                &S::punctuation_tags, &S::punctuation_tags),
      plain_row({"noisy-weight", number, "F", "the weight of a noisy sentence", "1", 1e-6, 1e6},
                &S::noisy_weight, [](const S& run) { return run.noisy_weight != 1; }),
      plain_row({"match-weight", number, "F",
                 "the weight of a pool sentence that --lexicon's matches label; 0 takes none, and the default "
                 "recipe prints its own",
                 "", 0, 1e6},
                &S::match_weight, [](const S& run) { return run.match_weight > 0; }),
      plain_row({"dimensions", integer, "N", "the size of the word vectors drawn from the pool; 0 draws none",
                 "64", 0, 512},
                &S::dimensions, &S::wants_vectors),
      plain_row({"self-tuning", flag, "",
                 "cross-validate on the seed to weigh the seeds and try the pool, as the default recipe does"},
                &S::self_tuning, &S::self_tuning),
      denial_row(
          {"no-self-tuning", flag, "", "do not cross-validate on the seed to weigh the seeds and try the pool"},
          &S::self_tuning, &S::wants_vectors),
      plain_row({"layers", text, "NAMES",
                 "what to learn, such as upos,feats,lemma or any other column of the seed, or all that it has; "
                 "NAME:KIND says that one holds tags, spans, bundles or rewrites"},
                &S::layers, [](const S& run) { return !run.layers.empty(); }),
      layer_tagger_row(),
      plain_row({"letters", text, "CHARACTERS",
                 "marks that are letters in this spelling, such as ':=, for splitting raw text"},
                &S::letters, [](const S& run) { return !run.letters.empty(); }),
      // These two are options of other commands too, and have their help there.
      plain_row({.name = "column"}, &S::column, [](const S& run) { return !run.column.empty(); }),
      plain_row({.name = "random-seed", .default_value = "1"}, &S::random_seed, always)};
}

const std::vector<SettingRow>& setting_rows() {
  static const std::vector<SettingRow> rows = make_setting_rows();
  return rows;
}

}  // namespace

OptionSpec setting_option(std::string_view name) {
  for (const SettingRow& row : setting_rows()) {
    if (row.option.name == name) return row.option;
  }
  throw std::logic_error(fmt::format("there is no setting '{}'", name));
}

bool is_setting(std::string_view name) {
  const std::vector<SettingRow>& rows = setting_rows();
  return std::any_of(rows.begin(), rows.end(), [&](const SettingRow& row) { return row.option.name == name; });
}

Settings parse_settings(Registry& registry, const Options& options, bool bootstraps) {
  Settings settings{.bootstraps = bootstraps};
  for (const SettingRow& row : setting_rows()) {
    Values values = options.all(row.option.name);
    if (values.empty() && !row.option.default_value.empty()) values.push_back(row.option.default_value);
    if (!values.empty()) row.parse(settings, registry, values);
  }
  settings.relabel = settings.relabel || settings.method == Method::em;
  return settings;
}

Options::Entries Settings::entries() const {
  Options::Entries all;
  for (const SettingRow& row : setting_rows()) {
    if (!row.is_printed(*this)) continue;
    for (const std::string& value : row.print(*this)) all.emplace_back(row.option.name, value);
  }
  return all;
}

}  // namespace cotag
