#include <map>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/document/document.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/look.hpp"
#include "engine/formats/check/check_parts.hpp"
#include "engine/formats/terms/tag_names.hpp"

namespace cotag {
namespace {

struct Use {
  size_t count = 0;
  const Corpus* corpus = nullptr;
  uint32_t token = 0;  // the first
};
using Uses = std::map<std::string, Use, std::less<>>;

std::string_view layer_of_tags(const Corpus& corpus) {
  const Document* source = corpus.source(0).document.get();
  return source != nullptr ? std::string_view(source->tags.name) : "";
}

// By the name of their column, or by looking like Case=Nom.
bool has_features_for_tags(const Corpus& corpus) {
  const std::vector<std::string> tags = corpus.used_tags();
  const auto is_bundle = [](const std::string& tag) { return tag.size() > 2 && has(tag, '='); };
  return usual_kind(layer_of_tags(corpus)) == kinds::bundles ||
         static_cast<size_t>(std::ranges::count_if(tags, is_bundle)) * 2 > tags.size();
}

// A span counts once, under its type. A bundle counts under each of its features, since most bundles are rare.
void count_uses(const Corpus& corpus, bool features, Uses& uses) {
  const auto tags = corpus.view().tags();
  std::vector<Use> by_id(corpus.tag_names().size());
  for (uint32_t token = 0; token < tags.size(); ++token) {
    if (tags[token] != no_tag && by_id[tags[token]].count++ == 0) by_id[tags[token]] = {1, &corpus, token};
  }
  for (uint32_t id = 0; id < by_id.size(); ++id) {
    const std::string_view name = corpus.tag_names()[id];
    const auto span = parse_iob2_tag(name);
    if (by_id[id].count == 0 || (span && span->role == 'I')) continue;
    const std::string whole(span ? span->type : name);
    for (const std::string& part : features ? split(whole, has(whole, '|') ? '|' : ';') : std::vector{whole}) {
      const auto [use, added] = uses.emplace(part, by_id[id]);
      if (!added) use->second.count += by_id[id].count;
    }
  }
}

// One character more, less or other, or two swapped.
bool is_one_slip_from(std::string_view rare_tag, std::string_view usual_tag) {
  constexpr size_t longest_tag = 256;
  if (std::max(rare_tag.size(), usual_tag.size()) > longest_tag || is_familiar_tag(rare_tag) ||
      !holds_letter(rare_tag))
    return false;
  std::u32string rare = code_points(rare_tag);
  std::u32string usual = code_points(usual_tag);
  // Among tags of one or two letters, most are one letter from another.
  if (std::max(rare.size(), usual.size()) < 3 && (!is_familiar_tag(usual_tag) || usual.size() < 2))
    return false;
  for (int side = 0; side < 2; ++side) {
    while (!rare.empty() && !usual.empty() && rare.back() == usual.back()) {
      rare.pop_back();
      usual.pop_back();
    }
    std::ranges::reverse(rare);
    std::ranges::reverse(usual);
  }
  return std::max(rare.size(), usual.size()) == 1 ||
         (rare.size() == 2 && usual == std::u32string{rare[1], rare[0]});
}

// Short values differ by one letter by nature, as in Person=1, Mood=Cnd and Case=Ill, so a slip must be in a
// longer name or value.
bool is_slip_of_feature(std::string_view rare, std::string_view usual) {
  constexpr size_t shortest_part = 4;
  const auto name_of = [](std::string_view feature) { return feature.substr(0, feature.find('=')); };
  const auto value_of = [](std::string_view feature) { return feature.substr(feature.find('=') + 1); };
  const std::string_view meant = name_of(rare) == name_of(usual) ? value_of(usual) : name_of(usual);
  return count_characters(meant) >= shortest_part && !holds_digit(meant) && !is_familiar_tag(value_of(rare)) &&
         is_one_slip_from(rare, usual);
}

void find_slips(const Uses& uses, bool features, Suspicions& found) {
  // With so many tags, most are rare and one letter from another.
  constexpr size_t most_tags = 500;
  if (uses.size() > most_tags) return;
  const auto is_slip = features ? is_slip_of_feature : is_one_slip_from;
  for (const auto& [rare, use] : uses) {
    const Uses::value_type* nearest = nullptr;
    const std::string lower = lower_case(rare);
    for (const auto& other : uses) {
      // A familiar tag need not be frequent to be the one that was meant.
      const bool likelier =
          other.second.count > use.count || (is_familiar_tag(other.first) && !is_familiar_tag(rare));
      if (use.count > 5 || !likelier || (nearest != nullptr && nearest->second.count >= other.second.count))
        continue;
      const bool by_case = other.first.size() == rare.size() && lower_case(other.first) == lower;
      if (by_case || (use.count == 1 && is_slip(rare, other.first))) nearest = &other;
    }
    if (nearest == nullptr) continue;
    found.push_back(
        {Severity::likely, use.corpus, use.token,
         fmt::format("the {} {} on {} is seen {}, and {} {}. Is it a slip?", features ? "feature" : "tag",
                     shown(features ? std::string_view(rare) : use.corpus->tag_name(use.token)),
                     shown(use.corpus->written(use.token)),
                     use.count == 1 ? "once" : counted(use.count, "time"), shown(nearest->first),
                     counted(nearest->second.count, "time"))});
  }
}

size_t total(const Uses& uses) {
  size_t sum = 0;
  for (const auto& each : uses) sum += each.second.count;
  return sum;
}

void check_shape(const Corpus& corpus, const Uses& uses, Suspicions& found) {
  if (uses.size() > 20 && uses.size() * 3 > total(uses) &&
      !std::ranges::all_of(uses, [](const auto& each) { return is_familiar_tag(each.first); })) {
    found.push_back({Severity::serious, &corpus, 0,
                     fmt::format("{} have {} different tags. Is --column the column of tags?",
                                 counted(total(uses), "word"), uses.size())});
  }
  const auto outside = uses.find("O");
  if (outside == uses.end() || uses.size() == 1 || outside->second.count * 2 < total(uses) ||
      Tagset(corpus.used_tags()).are_spans())
    return;
  const auto fits_spans = [](std::string_view tag) { return tag.empty() || tag == "O" || parse_iob2_tag(tag); };
  uint32_t token = 0;
  while (token + 1 < corpus.token_count() && fits_spans(corpus.tag_name(token))) ++token;
  found.push_back({Severity::likely, &corpus, token,
                   fmt::format("most tags are O, but {} does not mark a span, so each word is tagged and "
                               "scored alone. For names, write B-TYPE and I-TYPE.",
                               shown(corpus.tag_name(token)))});
}

void compare_tagsets(const Uses& seed, const Corpus& corpus, const Uses& uses, bool features,
                     Suspicions& found) {
  Uses strangers;
  for (const auto& each : uses) {
    if (!seed.contains(each.first)) strangers.insert(each);
  }
  if (strangers.empty()) return;
  const auto commonest =
      std::ranges::max_element(strangers, {}, [](const auto& each) { return each.second.count; });
  const bool most = total(strangers) * 2 > total(uses);
  found.push_back({most ? Severity::serious : Severity::minor, &corpus, commonest->second.token,
                   fmt::format("the seed never uses {} here, such as {}, on {}. {}",
                               counted(strangers.size(), features ? "feature" : "tag"), shown(commonest->first),
                               counted(total(strangers), "word"),
                               most ? "Is this another tagset or another column?"
                                    : "No model of it can get those right.")});
}

}  // namespace

void check_tags(const Corpora& seeds, const Corpora& held_out, Suspicions& found) {
  Uses in_seeds;
  Uses all_tags;
  Uses all_features;
  for (const Corpora* group : {&seeds, &held_out}) {
    for (const Corpus* corpus : *group) {
      // Lemmas are no tagset: most are rare, and many are one letter from another.
      if (usual_kind(layer_of_tags(*corpus)) == kinds::rewrites) continue;
      const bool features = has_features_for_tags(*corpus);
      Uses own;
      count_uses(*corpus, features, own);
      if (!features) check_shape(*corpus, own, found);
      Suspicions strangers;
      if (!in_seeds.empty()) compare_tagsets(in_seeds, *corpus, own, features, strangers);
      // That one seed adds a few tags to another is no fault.
      if (!strangers.empty() && (group == &held_out || strangers[0].severity == Severity::serious))
        found.push_back(strangers[0]);
      count_uses(*corpus, features, features ? all_features : all_tags);
      if (group == &seeds) count_uses(*corpus, features, in_seeds);
    }
  }
  find_slips(all_tags, false, found);
  find_slips(all_features, true, found);
}

}  // namespace cotag
