#include "engine/formats/terms/column_names.hpp"

#include <initializer_list>

#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

constexpr std::string_view parts_of_speech = "pos postag poslabel partofspeech wordclass";

// The likeliest list comes first. An English plural is as good as its singular.
int rank_in(std::string_view name, std::initializer_list<std::string_view> lists) {
  // Prose is tried as a header too, and its cells are longer than any name.
  constexpr size_t longest_name = 40;
  if (name.size() > longest_name || has(name, "::")) return 0;
  const std::string plain = plain_name(name);
  const std::string_view singular =
      std::string_view(plain).substr(0, plain.size() - (plain.ends_with('s') ? 1 : 0));
  auto rank = static_cast<int>(lists.size());
  for (const std::string_view list : lists) {
    // The search rules out most lists much sooner.
    if (has(list, singular) && (is_among(plain, list) || is_among(singular, list))) return rank;
    --rank;
  }
  return 0;
}

}  // namespace

std::string plain_name(std::string_view name) {
  constexpr uint32_t kept = COTAG_CHAR_LETTER | COTAG_CHAR_MARK | COTAG_CHAR_DIGIT;
  std::string plain;
  name = clipped(name, 64);
  for (size_t at = 0; at < name.size();) {
    const uint32_t character = sdk::next_character(name, at);
    // The keys of every JSON record come here.
    if (character < 0x80 && (is_lower(name[at - 1]) || is_digit(name[at - 1]))) {
      plain += name[at - 1];
    } else if (character != '_' && (char_properties(character) & kept) != 0) {
      sdk::append_utf8(plain, char_lower(character));
    }
  }
  return plain;
}

int rank_as_words(std::string_view name) {
  return rank_in(
      name,
      {"word wordform tokentext mot palabra palavra parola wort woord kelime kata neno từ слово 词 "
       "詞 词语 单词 単語 "
       "단어 शब्द শব্দ வார்த்தை വാക്ക് పదం كلمة الكلمة کلمه واژه لفظ מילה คำ ቃል სიტყვა բառ λέξη",
       "token tok токен char character", "form surface orth", "text primarytext texte texto content 文本"});
}

int rank_as_tags(std::string_view name) {
  return rank_in(name,
                 {"tag label gold goldtag goldlabel",
                  "ner nertag nerlabel ne netag entity entitytag bio iob biotag iobtag", "upos upostag",
                  parts_of_speech, "category catégorie categoría étiquette etiqueta wortart",
                  "тег метка частьречи 词性 詞性 标签 品詞 품사 태그 टैग ট্যাগ ടാഗ് وسم برچسب תג แท็ก etiket nhãn",
                  "xpos xpostag"});
}

int rank_as_sentence(std::string_view name) {
  return rank_in(name, {"sentenceid sentid sentenceno sentno sentencenr sentencenumber sentencenum sentnum "
                        "sentenceidx sentenceindex sentidx sid",
                        "sentence sent utterance utteranceid phrase frase oración satz 句子 句号"});
}

int rank_as_document(std::string_view name) {
  return rank_in(name, {"document doc documentid docid documentno docno", "file filename textid"});
}

int rank_as_position(std::string_view name) {
  return rank_in(
      name, {"wordno wordid wordnumber wordindex tokenid tokenno tokenindex position", "id index idx no nr n"});
}

size_t place_among(std::string_view name, std::string_view list) {
  const std::string plain = plain_name(name);
  for (size_t at = list.find(plain); at != npos && !plain.empty(); at = list.find(plain, at + 1)) {
    const size_t end = at + plain.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return at;
  }
  return npos;
}

bool names_text(std::string_view name) {
  return place_among(name, text_keys) != npos || rank_as_words(name) == rank_of_text;
}

bool names_parts_of_speech(std::string_view name) { return rank_in(name, {parts_of_speech}) > 0; }

bool is_about_tagging(std::string_view name) {
  const std::string plain = plain_name(name);
  const bool ranked = plain.starts_with("tag") && has_only(plain.substr(3), is_digit);
  return ranked || has(name, "::") || names_guesses(plain) || has(plain, "confidence") ||
         plain.starts_with("probability") || is_among(plain, "tolabel drawn partof originalid");
}

bool names_guesses(std::string_view name) {
  const std::string plain = plain_name(name);
  return plain.starts_with("cotag") || has(plain, "guess") || has(plain, "predict");
}

bool is_header(std::span<const std::string_view> row) {
  if (std::ssize(row) - std::ranges::count(row, "") < 2 || row.size() > 256) return false;
  const size_t words = best_named(row, rank_as_words);
  const bool names_tags =
      best_named(row, rank_as_tags) != npos || std::ranges::any_of(row, [](std::string_view cell) {
        return place_among(cell, "entities spans annotations lemma feats") != npos;
      });
  const bool names_sentences = best_named(row, rank_as_sentence) != npos;
  if (words == npos) return names_tags && names_sentences;
  return names_tags || names_sentences || best_named(row, rank_as_document) != npos ||
         std::ranges::any_of(row, [](std::string_view cell) {
           return is_among(cell, "id Id ID") || (names_guesses(cell) && !has(cell, ' '));
         });
}

bool is_named(std::string_view name, std::string_view wanted) {
  if (wanted.empty()) return false;
  const std::string plain = plain_name(name);
  const std::string asked = plain_name(wanted);
  return !asked.empty() && (plain == asked || plain == asked + "tag" || plain == asked + "tags");
}

}  // namespace cotag
