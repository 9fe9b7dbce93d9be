#include "engine/formats/xml/xml_markup.hpp"

#include <algorithm>

#include "engine/core/base/lists.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/corpus/span_schemes.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/look.hpp"
#include "engine/formats/parsing/markup.hpp"
#include "engine/formats/writing/tag_columns.hpp"

namespace cotag {
namespace {

using Values = std::vector<std::pair<std::string, std::string>>;

// `type` takes one word.
std::string as_one_word(std::string_view value) {
  std::string word(value);
  std::ranges::replace_if(word, is_blank, '_');
  return word;
}

std::string written(const Values& values) {
  std::string all;
  for (const auto& [name, value] : values) all += fmt::format(" {}=\"{}\"", name, escaped_for_xml(value));
  return all;
}

// A layer that TEI has no attribute for is left out.
Values attributes_for(const PieceWords& words, uint32_t first, uint32_t end) {
  Values values;
  std::vector<std::string_view> taken;
  for (const PieceWords::Layer& layer : words.layers) {
    const std::string_view kind = layer.values->kind;
    if (kind == kinds::spans) continue;
    std::string_view name = kind == kinds::tags      ? "pos"
                            : kind == kinds::bundles ? "msd"
                            : layer.name == "lemma"  ? "lemma"
                                                     : "norm";
    if (name == "pos" && contains(taken, name)) name = "type";
    if (contains(taken, name)) {
      words.columns.note(
          fmt::format("TEI has no attribute left for the layer {}. --to conllu holds all.", shown(layer.name)));
      continue;
    }
    taken.push_back(name);
    const std::string value = PieceWords::joined(layer, first, end);
    if (!value.empty()) values.emplace_back(name, name == "type" ? as_one_word(value) : value);
  }
  std::stable_partition(values.begin(), values.end(), [](const auto& each) { return each.first == "lemma"; });
  if (words.columns.has_confidences()) values.emplace_back("cert", words.columns.confidence(first));
  return values;
}

// The file's own start tag, with the values that it lacks in the place of those that cotag gave it before.
std::string completed(std::string_view tag, Values values) {
  const std::vector<Attribute> given = attributes_of(tag);
  const auto resp = std::ranges::find(given, "resp", &Attribute::name);
  const std::string_view marks = resp == given.end() ? "" : resp->value;
  const auto is_own = [&](const Attribute& each) {
    return is_among(fmt::format("{}-{}", own_mark, each.name), marks);
  };
  std::erase_if(values, [&](const auto& value) {
    const auto found = std::ranges::find(given, value.first, &Attribute::name);
    return found != given.end() && !found->value.empty() && !is_own(*found);
  });
  std::string own_marks;
  for (const auto& value : values) own_marks += fmt::format(" {}-{}", own_mark, value.first);
  const std::string_view others = strip_blanks(marks.substr(0, marks.find(own_mark)));
  std::string made;
  const char* copied = tag.data();
  for (const Attribute& each : given) {
    if (each.name == "resp" && !others.empty()) {
      made.append(copied, others.data() + others.size()).append(std::exchange(own_marks, ""));
      copied = marks.data() + marks.size();
    } else if (each.name == "resp" || is_own(each) ||
               std::ranges::count(values, each.name,
                                  [](const auto& value) { return std::string_view(value.first); }) > 0) {
      made.append(copied, each.whole.data());
      copied = each.whole.data() + each.whole.size();
    }
  }
  made.append(copied, tag.data() + tag.size());
  if (!own_marks.empty()) values.emplace_back("resp", own_marks.substr(1));
  return made.insert(made.find_last_not_of("/> \t\n") + 1, written(values));
}

}  // namespace

struct XmlMarkup::Edit {
  uint32_t begin = 0;
  int order = 0;  // at one place, tags close from the inside out, and then open from the outside in
  std::string text;
  uint32_t length = 0;
};

XmlMarkup::XmlMarkup(const Xml& xml, XmlText running) : text(std::move(running)) {
  const std::string_view root = xml.root().name();
  prefix_ = root.substr(0, root.find(':') + 1);
  for (const XmlText::Marked& word : text.words) {
    const Xml::Tag tag = xml.tag_from(Xml::offset(word.element));
    word_tags_.emplace_back(tag.begin, xml.text().substr(tag.begin, tag.end - tag.begin));
  }
}

// Runs of the parent's children, or stretches further down where a child cannot be taken whole.
bool XmlMarkup::gather(uint32_t parent, uint32_t leaf, uint32_t begin, uint32_t end, XmlText::Wrapper wrapper,
                       Stretches& found) const {
  using Kind = XmlText::Node::Kind;
  uint32_t child = leaf > parent && leaf < text.nodes[parent].next ? leaf : parent + 1;
  while (text.nodes[child].parent != parent) child = text.nodes[child].parent;
  bool goes_on = false;
  for (; child < text.nodes[parent].next; child = text.nodes[child].next) {
    const XmlText::Node& node = text.nodes[child];
    const bool fits = (node.fits_in & wrapper) != 0 && text.nodes[parent].takes_wrappers;
    if (node.is_empty() || node.text_end <= begin) {
      goes_on = goes_on && fits;
      continue;
    }
    if (node.text_begin >= end) break;
    std::pair<uint32_t, uint32_t> stretch(node.begin, node.end);
    if (node.kind == Kind::characters) {
      stretch = {node.begin + std::max(begin, node.text_begin) - node.text_begin,
                 node.begin + std::min(end, node.text_end) - node.text_begin};
    } else if (!fits || node.text_begin < begin || node.text_end > end) {
      if (node.kind == Kind::atom || node.kind == Kind::sealed ||
          !gather(child, leaf, begin, end, wrapper, found))
        return false;
      goes_on = false;
      continue;
    }
    std::exchange(goes_on, true) ? void(found.back().second = stretch.second) : found.push_back(stretch);
  }
  return true;
}

// Where a wrapper for this text goes in the file: one stretch if it nests, and none if it cannot be placed.
XmlMarkup::Stretches XmlMarkup::stretches_for(uint32_t begin, uint32_t end, XmlText::Wrapper wrapper) const {
  const auto leaf = std::ranges::partition_point(
      text.leaves, [&](uint32_t node) { return text.nodes[node].text_end <= begin; });
  if (leaf == text.leaves.end() || begin == end) return {};
  uint32_t parent = text.nodes[*leaf].parent;
  while (text.nodes[parent].text_end < end) parent = text.nodes[parent].parent;
  for (uint32_t above = parent; above != 0; above = text.nodes[above].parent) {
    const XmlText::Node& node = text.nodes[above];
    const bool is_whole = node.text_begin == begin && node.text_end == end && (node.fits_in & wrapper) != 0;
    if (node.kind == XmlText::Node::Kind::sealed || (node.kind == XmlText::Node::Kind::reading && is_whole))
      parent = node.parent;
  }
  Stretches found;
  return gather(parent, *leaf, begin, end, wrapper, found) ? found : Stretches();
}

void XmlMarkup::wrap(const Stretches& stretches, std::string_view name, const std::string& attributes,
                     const std::string& inside, std::vector<Edit>& edits) const {
  const int depth = name == "s" ? 1 : name == "name" ? 2 : 3;
  for (size_t index = 0; index < stretches.size(); ++index) {
    const char* part = stretches.size() == 1          ? ""
                       : index == 0                   ? " part=\"I\""
                       : index + 1 < stretches.size() ? " part=\"M\""
                                                      : " part=\"F\"";
    edits.push_back(
        {stretches[index].first, depth,
         fmt::format("<{}{}{}{} resp=\"{}\">", prefix_, name, index == 0 ? attributes : "", part, own_mark)});
    edits.push_back(
        {stretches[index].second, -depth, fmt::format("{}</{}{}>", index == 0 ? inside : "", prefix_, name)});
  }
}

void XmlMarkup::mark_token(const PieceWords& words, const Document::Range& token, uint32_t begin, uint32_t end,
                           std::vector<Edit>& edits) {
  const auto given =
      std::ranges::partition_point(text.words, [&](const auto& word) { return text.end_of(word) <= begin; });
  if (given != text.words.end() && text.begin_of(*given) < end) {
    const auto& [offset, tag] = word_tags_[static_cast<size_t>(given - text.words.begin())];
    if (edits.empty() || edits.back().begin != offset || edits.back().length == 0)
      edits.push_back({offset, 4, completed(tag, attributes_for(words, token.first, token.end)),
                       static_cast<uint32_t>(tag.size())});
    return;
  }
  const bool is_one = token.end == token.first + 1;
  const bool is_mark = is_one && is_all_punctuation(text.between(begin, end));
  // The words of a contraction are empty elements inside it.
  std::string inside;
  for (uint32_t word = token.first; !is_one && word < token.end; ++word) {
    Values values = attributes_for(words, word, word + 1);
    std::erase_if(values, [](const auto& each) { return each.first == "norm"; });
    values.emplace(values.begin(), "norm", words.document.word(word));
    inside += fmt::format("<{}w{} resp=\"{}\"/>", prefix_, written(values), own_mark);
  }
  const Stretches stretches = stretches_for(begin, end, is_mark ? XmlText::punctuation : XmlText::word);
  unplaced_words_ += stretches.empty() ? 1 : 0;
  wrap(stretches, is_mark ? "pc" : "w", is_one ? written(attributes_for(words, token.first, token.end)) : "",
       inside, edits);
}

void XmlMarkup::mark_name(std::string_view type, uint32_t begin, uint32_t end, std::vector<Edit>& edits) {
  const auto given =
      std::ranges::partition_point(text.names, [&](const auto& name) { return text.end_of(name) <= begin; });
  if (given != text.names.end() && text.begin_of(*given) < end) return;
  const Stretches stretches = stretches_for(begin, end, XmlText::phrase);
  if (stretches.size() != 1) return void(++unplaced_names_);
  wrap(stretches, "name", written({{"type", as_one_word(type)}}), "", edits);
}

void XmlMarkup::annotate(const XmlText::Block& block, const PieceWords& words, Splice& splice) {
  if (words.first == words.end) return;
  const Document& document = words.document;
  const std::vector<Document::Slice> places = words.places_in(text.between(block.text_begin, block.text_end));
  const auto begin_of = [&](size_t word) { return block.text_begin + places[word - words.first].offset; };
  const auto end_of = [&](size_t word) { return block.text_begin + places[word - words.first].end(); };
  const auto names = std::ranges::find(words.layers, kinds::spans,
                                       [](const auto& layer) { return std::string_view(layer.values->kind); });
  std::vector<Edit> edits;
  for (uint32_t first = words.first, end = 0; first < words.end; first = end) {
    end = std::min(words.end, document.sentence_starts[sentence_of(document, first) + 1]);
    if (!block.sentence)
      wrap(stretches_for(begin_of(first), end_of(end - 1), XmlText::phrase), "s", "", "", edits);
    std::vector<std::string_view> tags;
    for (uint32_t word = first; names != words.layers.end() && word < end; ++word)
      tags.push_back((*names->values)[word]);
    uint32_t named = 0;
    for (const TaggedSpan& span : spans_in(tags)) {
      // Two names may share a contraction.
      if (begin_of(first + span.first) < named) continue;
      named = end_of(first + span.end - 1);
      mark_name(span.type, begin_of(first + span.first), named, edits);
    }
    for (uint32_t word = first; word < end; word = token_of(document, word).end)
      mark_token(words, token_of(document, word), begin_of(word), end_of(word), edits);
  }
  std::ranges::stable_sort(edits, {}, [](const Edit& edit) { return std::pair(edit.begin, edit.order); });
  for (const Edit& edit : edits) {
    drop_own_tags(edit.begin, splice);
    splice.replace(edit.begin, edit.begin + edit.length, edit.text);
  }
}

void XmlMarkup::drop_own_tags(size_t before, Splice& splice) {
  for (; dropped_ < text.own_tags.size() && text.own_tags[dropped_].first < before; ++dropped_)
    splice.replace(text.own_tags[dropped_].first, text.own_tags[dropped_].second, "");
}

void XmlMarkup::finish(const PieceWords& words, Splice& splice) {
  drop_own_tags(npos, splice);
  const Runtime& runtime = words.columns.options().runtime;
  if (unplaced_words_ > 0) {
    runtime.warn(fmt::format(
        "{}: left {} unmarked, for starting or ending inside CDATA, an entity or an element such as <g>.",
        words.document.file, counted(unplaced_words_, "word")));
  }
  if (unplaced_names_ > 0) {
    runtime.note(fmt::format("{}: left {} unmarked, for lying across other elements.", words.document.file,
                             counted(unplaced_names_, "name")));
  }
}

}  // namespace cotag
