#include "engine/formats/terms/column_names.hpp"

#include <initializer_list>

#include "engine/text/characters.hpp"

namespace cotag {
namespace {

// The likeliest list comes first. An English plural is as good as its singular.
int rank_in(std::string_view name, std::initializer_list<std::string_view> lists) {
  const std::string plain = plain_name(name);
  const std::string_view singular =
      std::string_view(plain).substr(0, plain.size() - (plain.ends_with('s') ? 1 : 0));
  auto rank = static_cast<int>(lists.size());
  for (const std::string_view list : lists) {
    if (is_among(plain, list) || is_among(singular, list)) return rank;
    --rank;
  }
  return 0;
}

}  // namespace

std::string plain_name(std::string_view name) {
  std::string plain = lower_case(clipped(name, 64));
  std::erase_if(plain, [](char byte) { return !is_lower(byte) && !is_digit(byte) && !is_beyond_ascii(byte); });
  for (size_t at = 0; (at = plain.find("\u00A0")) != npos;) plain.erase(at, 2);
  return plain;
}

int rank_as_words(std::string_view name) {
  return rank_in(name,
                 {"word wordform tokentext mot palabra palavra parola wort woord слово 词 詞 词语 单词 単語",
                  "token", "form surface orth", "text texte texto content 文本"});
}

int rank_as_tags(std::string_view name) {
  return rank_in(name, {"tag label gold goldtag goldlabel",
                        "ner nertag nerlabel ne netag entity entitytag bio iob biotag iobtag", "upos upostag",
                        "pos postag poslabel partofspeech wordclass",
                        "category catégorie categoría étiquette etiqueta wortart", "тег 词性 詞性 标签 品詞",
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

bool names_guesses(std::string_view name) {
  const std::string plain = plain_name(name);
  return has(plain, "guess") || has(plain, "predict");
}

bool is_header(std::span<const std::string_view> row) {
  if (std::ssize(row) - std::count(row.begin(), row.end(), "") < 2 || row.size() > 256) return false;
  const size_t words = best_named(row, rank_as_words);
  const bool names_tags = best_named(row, rank_as_tags) != npos;
  const bool names_sentences = best_named(row, rank_as_sentence) != npos;
  if (words == npos) return names_tags && names_sentences;
  return names_tags || names_sentences || best_named(row, rank_as_document) != npos ||
         std::any_of(row.begin(), row.end(), [](std::string_view cell) {
           return is_among(cell, "id Id ID") || (names_guesses(cell) && !has(cell, ' '));
         });
}

bool is_named(std::string_view name, std::string_view wanted) {
  const std::string plain = plain_name(name);
  const std::string asked = plain_name(wanted);
  return !asked.empty() && (plain == asked || plain == asked + "tag" || plain == asked + "tags");
}

}  // namespace cotag
