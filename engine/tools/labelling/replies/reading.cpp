#include <algorithm>
#include <unordered_set>

#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/tools/labelling/replies/replies.hpp"
#include "engine/tools/labelling/store/alignment.hpp"

namespace cotag::labelling {
namespace {

const Corpus::Source& source_of(const Project& project, const TaggedPool& corpus, size_t row) {
  return project.resources().texts.pool.source(corpus.rows[row].source);
}

Json json_of_metadata(const Document::Metadata& metadata) {
  Json json = Json::object();
  for (const auto& [key, value] : metadata) json[key] = value;
  return json;
}

// With its translation, under that name whatever the file calls it.
Json metadata_of_sentence(const Corpus::Source& source) {
  const Document::Part* part = part_at(*source.document, source.sentence);
  Json json = part != nullptr ? json_of_metadata(part->metadata) : Json::object();
  for (std::string_view comments = source.document->at(source.document->details_of(source.sentence).comments);
       !comments.empty();) {
    const std::string_view line = take_line(comments);
    const size_t equals = line.find('=');
    if (equals == npos || equals == 0) continue;
    const std::string key(strip_blanks(line.substr(1, equals - 1)));
    const bool translates = (key.starts_with("text_") && key.size() <= std::string_view("text_eng").size()) ||
                            key.starts_with("text[");
    if (key != "text" && !key.starts_with("new"))
      json[translates && !json.contains("translation") ? "translation" : key] =
          strip_blanks(line.substr(equals + 1));
  }
  return json;
}

Json json_of_text(const Project& project, const TaggedPool& corpus, size_t text) {
  const uint32_t first = corpus.text_starts[text];
  const uint32_t end = corpus.text_starts[text + 1];
  const Document::Header* header =
      source_of(project, corpus, first).document->header_at(source_of(project, corpus, first).sentence);
  size_t checked = 0;
  for (uint32_t word = corpus.rows[first].first; !corpus.columns.empty() && word < corpus.rows[end - 1].end;
       ++word)
    checked += corpus.columns[0].cells[word].by == TaggedPool::By::person ? 1 : 0;
  return {{"title", title_of_text(project, corpus, text)},
          {"metadata", json_of_metadata(header != nullptr ? header->metadata : Document::Metadata())},
          {"at", first},
          {"sentences", end - first},
          {"words", corpus.rows[end - 1].end - corpus.rows[first].first},
          {"checked", checked}};
}

std::string text_of_row(const TaggedPool& corpus, size_t row) {
  return std::string(strip_blanks(text_between(corpus, corpus.rows[row].first, corpus.rows[row].end)));
}

Json notes_of(const Labels& labels, const Answer& sentence) {
  Json notes = Json::array();
  for (const Record* note : labels.records.on_sentence(Record::Kind::note, sentence.id)) {
    const size_t word = word_at_offset(sentence, note->key.offset, note->key.form);
    notes.push_back(
        {{"word", word == npos ? Json() : Json(word)}, {"form", note->key.form}, {"text", note->values[0]}});
  }
  return notes;
}

Json json_of_row(const Project& project, const TaggedPool& corpus, size_t row) {
  const Answer sentence = corpus.sentence(row);
  const Corpus::Source& source = source_of(project, corpus, row);
  Json json = json_of(sentence);
  for (uint32_t at = 0; at < sentence.words.size(); ++at)
    json["words"][at].update(json_of_word(corpus, corpus.rows[row].first + at));
  json.update({{"revision", sentence.revision},
               {"at", row},
               {"opens_paragraph", opens_paragraph(*source.document, source.sentence) &&
                                       (row == 0 || corpus.rows[row - 1].source != corpus.rows[row].source)},
               {"metadata", metadata_of_sentence(source)},
               {"notes", notes_of(*corpus.labels, sentence)}});
  return json;
}

}  // namespace

std::string title_of_text(const Project& project, const TaggedPool& corpus, size_t text) {
  const auto& [document, sentence] = source_of(project, corpus, corpus.text_starts[text]);
  if (const Document::Header* header = document->header_at(sentence); header != nullptr && !header->id.empty())
    return header->id;
  const auto is_of_file = [&, &file = document->file](size_t other) {
    return other < corpus.text_starts.size() - 1 &&
           source_of(project, corpus, corpus.text_starts[other]).document->file == file;
  };
  const std::string name = last_name_of(document->file);
  return is_of_file(text - 1) || is_of_file(text + 1) ? fmt::format("{} ({})", name, text + 1) : name;
}

std::vector<std::pair<Hit, const Record*>> notes_in(const TaggedPool& corpus) {
  std::vector<std::pair<Hit, const Record*>> found;
  std::unordered_set<uint64_t> seen;
  for (uint32_t row = 0; !corpus.labels->records.of(Record::Kind::note).empty() && row < corpus.rows.size();
       ++row) {
    const std::vector<const Record*> notes =
        corpus.labels->records.on_sentence(Record::Kind::note, corpus.rows[row].id);
    if (notes.empty() || !seen.insert(corpus.rows[row].id).second) continue;
    const uint32_t first = corpus.rows[row].first;
    for (const Record* note : notes) {
      const size_t at = word_at_offset(corpus.sentence(row), note->key.offset, note->key.form);
      const auto word = static_cast<uint32_t>(first + (at == npos ? 0 : at));
      found.emplace_back(Hit{row, word, at == npos ? word : word + 1, word}, note);
    }
  }
  return found;
}

Json on_texts(Project& project, const Json& arguments) {
  const auto corpus = project.corpus();
  const std::string wanted = lower_case(arguments.value("search", ""));
  const auto is_wanted = [&](size_t text) {
    const Json json = json_of_text(project, *corpus, text);
    const auto has_it = [&](const Json& value) { return has(lower_case(value.get<std::string>()), wanted); };
    return has_it(json["title"]) || std::any_of(json["metadata"].begin(), json["metadata"].end(), has_it);
  };
  std::vector<size_t> found;
  for (size_t text = 0; text + 1 < corpus->text_starts.size(); ++text) {
    if (wanted.empty() || is_wanted(text)) found.push_back(text);
  }
  Json json = reply_about(project, *corpus);
  json.update({{"count", found.size()}, {"texts", Json::array()}});
  const Page page(arguments, found.size(), 100);
  for (size_t at = page.first; at < page.end; ++at)
    json["texts"].push_back(json_of_text(project, *corpus, found[at]));
  return json;
}

Json on_text(Project& project, const Json& arguments) {
  const auto corpus = project.corpus();
  const auto at = arguments.at("at").get<size_t>();
  if (at >= corpus->rows.size())
    fail(Fault::usage, "the corpus has no sentence {}. Give a number under {}.", at, corpus->rows.size());
  const size_t text = corpus->text_of_row(at);
  const size_t first = at - std::min(at - corpus->text_starts[text], arguments.value("before", size_t{0}));
  const size_t count =
      Page(Json{{"most", arguments.value("most", size_t{30})}}, corpus->text_starts[text + 1] - first, 0).end;
  Json json = reply_about(project, *corpus);
  json.update({{"text", json_of_text(project, *corpus, text)}, {"sentences", Json::array()}});
  for (size_t row = first; row < first + count; ++row)
    json["sentences"].push_back(json_of_row(project, *corpus, row));
  return json;
}

Json on_context(Project& project, const Json& arguments) {
  const uint64_t id = id_from(arguments.at("id"));
  auto corpus = project.last_corpus();
  if (corpus->find_row(id) == npos && corpus->labels->change != project.state().labels->change)
    corpus = project.corpus();
  const size_t row = corpus->find_row(id);
  if (row == npos) return {{"context", nullptr}};
  const size_t text = corpus->text_of_row(row);
  return {{"context",
           {{"at", row},
            {"title", title_of_text(project, *corpus, text)},
            {"before", row > corpus->text_starts[text] ? text_of_row(*corpus, row - 1) : ""},
            {"after", row + 1 < corpus->text_starts[text + 1] ? text_of_row(*corpus, row + 1) : ""},
            {"metadata", metadata_of_sentence(source_of(project, *corpus, row))},
            {"notes", notes_of(*project.state().labels, corpus->sentence(row))}}}};
}

}  // namespace cotag::labelling
