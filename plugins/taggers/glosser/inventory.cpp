#include "plugins/taggers/glosser/inventory.hpp"

#include <algorithm>
#include <cmath>
#include <cotag/sdk/key_table.hpp>
#include <utility>

#include "plugins/taggers/glosser/translation.hpp"

namespace cotag::glosser {
namespace {

// A word's lines as morphemes that have no roles yet, each with the joint before it.
struct Parsed {
  Parsed(Unicode unicode, const Inventory::Labelled& labelled)
      : word(in_lower_case(unicode, letters_of(labelled.word))) {
    const std::string_view gloss = labelled.lines.gloss;
    const bool is_cut = *labelled.lines.morphemes != '\0' && labelled.lines.morphemes != unknown_item;
    const std::string_view forms = is_cut ? labelled.lines.morphemes : labelled.word;
    const std::string_view joints =
        is_cut && word.size() <= longest_word ? shared_joints(forms, gloss == unknown_item ? "" : gloss) : "";
    std::vector<Item> items = items_of(forms, joints);
    if (items.size() > longest_word) items = {{forms}};
    const auto under = [&](std::string_view line) {
      std::vector<Item> found = items.size() == 1 ? std::vector<Item>{{line}} : items_of(line, joints);
      return found.size() == items.size() && !line.empty() ? found : std::vector<Item>();
    };
    const std::vector<Item> glosses = under(gloss);
    const std::vector<Item> categories = under(labelled.lines.categories);
    for (size_t index = 0; index < items.size(); ++index) {
      const auto known = [&](const std::vector<Item>& line, std::string_view otherwise) {
        return std::string(line.empty() || is_open_item(line[index].text) ? otherwise : line[index].text);
      };
      parts.push_back({std::string(items[index].text), known(glosses, unknown_item), known(categories, ""),
                       stem, items[index].joint});
      if (infixed.form.empty()) take_infix(unicode, parts.back());
    }
  }

  void take_infix(Unicode unicode, Morpheme& part) {
    const Infixed form(part.form);
    const Infixed gloss(part.gloss);
    const Letters letters = in_lower_case(unicode, letters_of(form.infix));
    infix_at = word.find(letters, 1);
    if (form.infix.empty() || gloss.infix.empty() || infix_at >= longest_word || word.size() > longest_word)
      return;
    const Infixed category(part.category);
    infixed = {std::string(form.infix), std::string(gloss.infix), std::string(category.infix), infix,
               gloss.at == 0 ? '<' : '>'};
    part = {form.host, gloss.host, category.host, stem, part.joint};
  }

  Letters word;
  std::vector<Morpheme> parts;
  Morpheme infixed;
  size_t infix_at = 0;
};

// Grammatical glosses are in capitals.
bool is_lexical(Unicode unicode, std::string_view gloss) {
  const Letters letters = letters_of(gloss);
  return gloss == unknown_item || std::any_of(letters.begin(), letters.end(), [&](uint32_t letter) {
           return (unicode.properties(letter) & (COTAG_CHAR_LETTER | COTAG_CHAR_UPPER)) == COTAG_CHAR_LETTER;
         });
}

uint64_t meaning_of(const Morpheme& part) {
  return stable_hash(part.gloss == unknown_item ? part.form : part.gloss);
}

// A stem is in few different words, can stand alone, is long, and has a gloss in small letters.
class StemFinder {
 public:
  explicit StemFinder(const std::vector<Parsed>& words) {
    for (const Parsed& word : words) {
      for (const Morpheme& part : word.parts)
        ++(word.parts.size() == 1 ? alone_ : bound_).change(meaning_of(part));
    }
  }

  size_t stem_of(Unicode unicode, const Parsed& word) const {
    std::vector<double> scores;
    for (const Morpheme& part : word.parts) {
      scores.push_back(2.5 * is_lexical(unicode, part.gloss) + (alone_[meaning_of(part)] > 0 ? 1 : 0) +
                       1.5 * std::log(0.1 + static_cast<double>(letters_of(part.form).size())) -
                       std::log(1.0 + bound_[meaning_of(part)]));
    }
    return static_cast<size_t>(std::max_element(scores.begin(), scores.end()) - scores.begin());
  }

 private:
  KeyTable<uint32_t> alone_;
  KeyTable<uint32_t> bound_;
};

uint64_t key_without_category(const Morpheme& morpheme) {
  return combine(stable_hash(morpheme.form + '\t' + morpheme.gloss), morpheme.role);
}

void put_morph(PayloadWriter& out, const Morph& morph) {
  out.put(morph.morpheme);
  out.put(morph.begin);
  out.put(morph.end);
}

Morph get_morph(PayloadReader& in) { return {in.get<uint32_t>(), in.get<uint8_t>(), in.get<uint8_t>()}; }

}  // namespace

Letters letters_of(std::string_view word) {
  const bool is_dash = word.find_first_not_of(morpheme_joints) == std::string_view::npos;
  Letters letters;
  for (size_t at = 0; at < word.size();) {
    const bool is_joint = morpheme_joints.find(word[at]) != std::string_view::npos;
    const uint32_t letter = next_character(word, at);
    if (is_dash || !is_joint) letters.push_back(letter);
  }
  return letters;
}

Letters in_lower_case(Unicode unicode, Letters letters) {
  for (char32_t& letter : letters) letter = unicode.lower(letter);
  return letters;
}

std::string spelled(LettersView letters) {
  std::string text;
  for (const char32_t letter : letters) append_utf8(text, letter);
  return text;
}

bool is_punctuation(Unicode unicode, LettersView letters) {
  return std::all_of(letters.begin(), letters.end(), [&](uint32_t letter) {
    return (unicode.properties(letter) & COTAG_CHAR_PUNCTUATION) != 0;
  });
}

Letters without_infix(const Letters& word, const Analysis& analysis) {
  return Letters(word).erase(analysis.infix.begin, analysis.infix.end - analysis.infix.begin);
}

void Morpheme::settle(Unicode unicode) {
  letters = in_lower_case(unicode, letters_of(form));
  form_key = stable_hash(spelled(letters));
  gloss_key = stable_hash(gloss);
  is_open = gloss == unknown_item;
  label = combine(role, role == stem ? stable_hash(category) : is_open ? form_key : gloss_key);
  senses.clear();
  words.clear();
  for (const Letters& word : words_in(unicode, gloss)) {
    const Letters lower = in_lower_case(unicode, word);
    words.push_back(key_of(lower));
    senses.push_back(sense_of(lower));
  }
}

void Inventory::find_unknown_gloss() {
  // One such gloss may be a slip, or that of a question mark.
  uint32_t most = 2;
  KeyTable<uint32_t> counts;
  for (const Morpheme& each : morphemes) {
    if (each.role != stem || each.gloss.empty() ||
        each.gloss.find_first_not_of(guess_mark) != std::string::npos)
      continue;
    if (++counts.change(each.gloss_key) <= most) continue;
    most = counts[each.gloss_key];
    unknown_gloss = each.gloss;
  }
}

uint32_t Inventory::intern(Unicode unicode, Morpheme morpheme) {
  const uint64_t key = key_without_category(morpheme);
  const uint32_t id =
      ids.intern(combine(combine(key, stable_hash(morpheme.category)), static_cast<uint8_t>(morpheme.joint)));
  if (first_with[key] == 0) first_with.change(key) = id + 1;
  if (id == morphemes.size()) morphemes.emplace_back(std::move(morpheme)).settle(unicode);
  return id;
}

std::vector<uint32_t> Inventory::learn(Host host, const std::vector<Labelled>& words) {
  const Unicode unicode(host.raw());
  KeyIndex seen;
  std::vector<Parsed> parsed;
  std::vector<uint32_t> found;
  for (const auto& [word, lines] : words) {
    const bool says_nothing = (*lines.morphemes == '\0' || lines.morphemes == unknown_item) &&
                              (*lines.gloss == '\0' || is_open_item(lines.gloss));
    uint64_t key = stable_hash(spelled(in_lower_case(unicode, letters_of(word))));
    for (const char* line : {lines.morphemes, lines.gloss, lines.categories})
      key = combine(key, stable_hash(line));
    found.push_back(says_nothing || word.empty() ? none : seen.intern(key));
    if (found.back() == parsed.size()) parsed.emplace_back(unicode, Labelled{word, lines});
  }
  const StemFinder finder(parsed);
  for (const Parsed& word : parsed) {
    Analysis analysis{.stem = static_cast<uint8_t>(finder.stem_of(unicode, word))};
    for (size_t index = 0; index < word.parts.size(); ++index) {
      Morpheme part = word.parts[index];
      part.role = index < analysis.stem ? prefix : index > analysis.stem ? suffix : stem;
      part.joint = part.role == prefix ? word.parts[index + 1].joint : part.role == suffix ? part.joint : '\0';
      if (part.joint == '~' && (part.role == prefix ? word.parts[index + 1].form.starts_with(part.form)
                                                    : word.parts[index - 1].form.ends_with(part.form)))
        part.form.clear();
      // For `align`, a reduplicant's stretch says how long it is.
      const auto length =
          static_cast<uint8_t>(std::min(longest_word, letters_of(word.parts[index].form).size()));
      analysis.morphs.push_back({intern(unicode, std::move(part)), 0, length});
    }
    if (!word.infixed.form.empty()) {
      const uint32_t id = intern(unicode, word.infixed);
      analysis.infix = {id, static_cast<uint8_t>(word.infix_at),
                        static_cast<uint8_t>(word.infix_at + morphemes[id].letters.size())};
    }
    examples.push_back({word.word, std::move(analysis)});
  }
  align(host, *this);
  find_unknown_gloss();
  return found;
}

void Inventory::add_entry(Unicode unicode, const Labelled& entry) {
  const auto is_joint = [](char byte) { return morpheme_joints.find(byte) != std::string_view::npos; };
  const auto bare = [&](std::string_view text) {
    while (text.size() > 1 && (is_joint(text.front()) || text.front() == '<')) text.remove_prefix(1);
    while (text.size() > 1 && (is_joint(text.back()) || text.back() == '>')) text.remove_suffix(1);
    return std::string(text);
  };
  // Inside a gloss, these would part it.
  const auto as_item = [&](std::string_view text) {
    std::string item = bare(text);
    std::replace_if(item.begin(), item.end(), is_joint, '.');
    return item;
  };
  const std::string_view form = entry.lines.morphemes;
  if (form.empty() || *entry.lines.gloss == '\0' || bare(form).find_first_of("-=") != std::string::npos) return;
  const bool follows = is_joint(form.front());
  const bool precedes = is_joint(form.back());
  Morpheme morpheme{bare(form), as_item(entry.lines.gloss), as_item(entry.lines.categories)};
  morpheme.role = (follows && precedes) || form.front() == '<' ? infix
                  : follows                                    ? suffix
                  : precedes                                   ? prefix
                                                               : stem;
  morpheme.joint = morpheme.role == infix ? '<' : follows ? form.front() : precedes ? form.back() : '\0';
  const uint32_t known = first_with[key_without_category(morpheme)];
  entries.push_back({in_lower_case(unicode, letters_of(entry.word)),
                     known > 0 ? known - 1 : intern(unicode, std::move(morpheme))});
}

void Inventory::save(PayloadWriter& out) const {
  out.put(static_cast<uint32_t>(morphemes.size()));
  for (const Morpheme& morpheme : morphemes) {
    for (const std::string* text : {&morpheme.form, &morpheme.gloss, &morpheme.category}) out.put(*text);
    out.put(static_cast<uint8_t>(morpheme.role));
    out.put(static_cast<uint8_t>(morpheme.joint));
  }
  out.put(static_cast<uint32_t>(examples.size()));
  for (const auto& [word, analysis] : examples) {
    out.put(spelled(word));
    out.put(static_cast<uint8_t>(analysis.morphs.size()));
    out.put(analysis.stem);
    put_morph(out, analysis.infix);
    for (const Morph& morph : analysis.morphs) put_morph(out, morph);
  }
  out.put(static_cast<uint32_t>(entries.size()));
  for (const Entry& entry : entries) {
    out.put(spelled(entry.spelling));
    out.put(entry.morpheme);
  }
}

void Inventory::load(Unicode unicode, PayloadReader& in) {
  for (auto left = in.get<uint32_t>(); left > 0; --left) {
    Morpheme& morpheme = morphemes.emplace_back();
    for (std::string* text : {&morpheme.form, &morpheme.gloss, &morpheme.category}) *text = in.get_text();
    const auto role = in.get<uint8_t>();
    require(role <= infix, "a morpheme has no role");
    morpheme.role = static_cast<Role>(role);
    morpheme.joint = static_cast<char>(in.get<uint8_t>());
    morpheme.settle(unicode);
  }
  const auto check = [&](const Morph& morph, Role role, size_t length) {
    require(morph.morpheme < morphemes.size() && morphemes[morph.morpheme].role == role &&
                morph.begin <= morph.end && morph.end <= length,
            "a morpheme does not fit its word");
  };
  for (auto left = in.get<uint32_t>(); left > 0; --left) {
    auto& [word, analysis] = examples.emplace_back(Example{letters_of(in.get_text())});
    analysis.morphs.resize(in.get<uint8_t>());
    analysis.stem = in.get<uint8_t>();
    analysis.infix = get_morph(in);
    require(analysis.stem < analysis.morphs.size(), "a word has no stem");
    if (analysis.infix.morpheme != none || analysis.infix.begin + analysis.infix.end > 0)
      check(analysis.infix, infix, word.size());
    for (size_t index = 0; index < analysis.morphs.size(); ++index)
      check(analysis.morphs[index] = get_morph(in),
            index < analysis.stem   ? prefix
            : index > analysis.stem ? suffix
                                    : stem,
            word.size() - (analysis.infix.end - analysis.infix.begin));
  }
  for (auto left = in.get<uint32_t>(); left > 0; --left) {
    entries.push_back({letters_of(in.get_text()), in.get<uint32_t>()});
    require(entries.back().morpheme < morphemes.size(), "an entry has no morpheme");
  }
  find_unknown_gloss();
}

}  // namespace cotag::glosser
