#include "engine/tools/labelling/corpus/merging.hpp"

#include <algorithm>
#include <map>
#include <span>
#include <unordered_set>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/tools/labelling/corpus/editing.hpp"
#include "engine/tools/labelling/corpus/outline.hpp"
#include "engine/tools/labelling/store/alignment.hpp"
#include "engine/tools/labelling/store/history.hpp"

namespace cotag::labelling {
namespace {

// A place in a sentence, after the cut has been made or taken back.
void follow_cut(const Record& cut, bool is_made, Record::Key& key) {
  const auto [left, right] = halves_of(cut);
  if (is_split(cut) == is_made && key.id == cut.key.id) {
    const bool is_right = key.offset >= cut.key.offset;
    key.id = is_right ? right : left;
    key.offset -= is_right ? cut.key.offset : 0;
  } else if (is_split(cut) != is_made && (key.id == left || key.id == right)) {
    key.offset += key.id == right && !key.form.empty() ? cut.key.offset : 0;
    key.id = cut.key.id;
  }
}

// A split and the join that takes it back have the same key.
bool has_cut(const Labels& labels, const Record& cut) {
  const Record* own = labels.records.find(cut.kind, cut.key);
  return own != nullptr && is_split(*own) == is_split(cut);
}

class Merger {
 public:
  Merger(const Labels& ours, Labels common, Labels theirs)
      : ours_(ours), common_(std::move(common)), theirs_(std::move(theirs)) {}

  Merge run() {
    take_tags();
    take_cuts();
    for (const auto& answer : theirs_.answers) take_answer(*answer);
    for (auto& [id, answer] : recut_) {
      const auto same = std::ranges::find(made_.edit.answers, id, &Answer::id);
      same != made_.edit.answers.end() ? void(fill_labels(*same, answer))
                                       : made_.edit.answers.push_back(std::move(answer));
    }
    take_entries();
    take_notes();
    return std::move(made_);
  }

 private:
  // We may have renamed a tag since the two parted.
  std::string in_our_tags(const LayerTags& layer, const std::string& label) const {
    return ours_.renamed(layer, label, common_.change);
  }

  void take_tags() {
    TagChange change{ours_.layers, {}, !ours_.started};
    bool is_more = !ours_.started && theirs_.started;
    for (const LayerTags& layer : theirs_.layers) {
      LayerTags* own = find_layer(change.layers, layer.name);
      if (own == nullptr) {
        change.layers.push_back(layer);
        is_more = true;
        continue;
      }
      if (own->kind != layer.kind)
        fail(Fault::usage, "the layer {} holds {} here and {} there. Rename it in one of the two.", layer.name,
             own->kind, layer.kind);
      for (TagEntry tag : layer.tags) {
        tag.name = std::string(layer.tag_of(in_our_tags(layer, (layer.has_spans() ? "B-" : "") + tag.name)));
        if (find_layer(own->tags, tag.name) != nullptr) continue;
        own->tags.push_back({tag.name, tag.help});
        is_more = true;
      }
    }
    if (is_more) made_.tags = std::move(change);
  }

  // All or none, since one may rest on another.
  void take_cuts() {
    std::vector<Record> cuts;
    const std::unordered_set<uint64_t> given_up = ids_given_up(ours_);
    const std::unordered_set<uint64_t> long_gone = ids_given_up(common_);
    for (const auto& [key, cut] : theirs_.records.of(Record::Kind::cut)) {
      if (has_cut(ours_, cut) || cut.given <= common_.change) continue;
      const auto [left, right] = halves_of(cut);
      for (const uint64_t id : is_split(cut) ? std::vector{key.id} : std::vector{left, right}) {
        const Answer* own = ours_.find(id);
        if (own != nullptr ? own->given > common_.change : given_up.contains(id) && !long_gone.contains(id))
          made_.keeps_sentence_ends = true;
        if (own != nullptr && theirs_.find(id) == nullptr && std::ranges::count(made_.edit.removed, id) == 0)
          made_.edit.removed.push_back(id);
      }
      cuts.push_back(cut);
    }
    std::ranges::stable_sort(cuts, {}, &Record::time);
    made_.keeps_sentence_ends ? made_.edit.removed.clear() : void(made_.edit.records = std::move(cuts));
  }

  // Where their place is among our sentences, which may end elsewhere.
  Record::Key our_place(const Record::Key& theirs) const {
    Record::Key key = theirs;
    for (auto cut = their_cuts_.rbegin(); made_.keeps_sentence_ends && cut != their_cuts_.rend(); ++cut) {
      if ((*cut)->given > common_.change && !has_cut(ours_, **cut)) follow_cut(**cut, false, key);
    }
    for (const Record* cut : our_cuts_) {
      if (cut->given > common_.change && !has_cut(theirs_, *cut)) follow_cut(*cut, true, key);
    }
    return ours_.find(key.id) != nullptr ? key : theirs;
  }

  void take_recut_label(const Record::Key& key, const std::string& label, Asked asked) {
    const Record* known = ours_.records.find(Record::Kind::opinion, key);
    if (known != nullptr && known->values[0] == label) return;
    Answer& own = recut_.try_emplace(key.id, *ours_.find(key.id)).first->second;
    const size_t word = word_at_offset(own, key.offset, key.form);
    word == npos ? void(++made_.unmatched) : take_label(key, label, asked, own.words[word]);
  }

  // Whether the label is their own work, and new to us.
  bool is_news(const Answer& answer, const Record::Key& key, const std::string& label) const {
    const auto has_it = [&](const Answer* other) {
      const size_t word = other == nullptr ? npos : word_at_offset(*other, key.offset, key.form);
      return word != npos && other->words[word].label(key.layer) == label;
    };
    const Answer* own = ours_.find(key.id);
    const Record* known = ours_.records.find(Record::Kind::opinion, key);
    const Record* from_us = theirs_.records.find(Record::Kind::opinion, key);
    return !has_it(common_.find(key.id)) &&
           !(answer.from_seed && own != nullptr && own->from_seed && has_it(own)) &&
           (known == nullptr || known->values[0] != in_our_tags(*theirs_.layer(key.layer), label)) &&
           (from_us == nullptr || from_us->values[0] != label || from_us->values[1] == label);
  }

  void take_answer(const Answer& answer) {
    const Answer* stored = ours_.find(answer.id);
    if (answer.given <= common_.change) return;
    const bool has_own_words = stored != nullptr && stored->has_labels();
    Answer merged = has_own_words ? *stored : answer;
    for (Word& word : has_own_words ? std::span<Word>() : merged.words) word.labels.clear();
    const std::vector<size_t> same = same_words(answer, merged);
    const std::vector<uint32_t> offsets = word_offsets(answer);
    bool is_more = false;
    for (size_t at = 0; at < same.size(); ++at) {
      for (const LayerTags& layer : theirs_.layers) {
        const std::string& label = answer.words[at].label(layer.name);
        const Record::Key key{answer.id, offsets[at], answer.words[at].form, layer.name};
        if (label.empty() || !is_news(answer, key, label)) continue;
        if (const Record::Key place = our_place(key); place.id != key.id) {
          take_recut_label(place, in_our_tags(layer, label), answer.words[at].asked);
        } else if (same[at] == npos) {
          ++made_.unmatched;
        } else {
          is_more = is_more || merged.words[same[at]].label(layer.name).empty();
          take_label(key, in_our_tags(layer, label), answer.words[at].asked, merged.words[same[at]]);
        }
      }
    }
    if (is_more || (stored == nullptr && !answer.has_labels() && our_place({answer.id}).id == answer.id))
      made_.edit.answers.push_back(std::move(merged));
  }

  void take_label(const Record::Key& key, const std::string& label, Asked asked, Word& word) {
    const std::string own = word.label(key.layer);
    made_.edit.records.push_back({Record::Kind::opinion, key, {label, own}});
    ++(own.empty() ? made_.taken : made_.compared);
    made_.differing += !own.empty() && own != label ? 1 : 0;
    if (!own.empty()) return;
    word.labels[key.layer] = label;
    word.unsure.erase(key.layer);
    if (word.asked == Asked::no) word.asked = asked;
  }

  void take_entries() {
    for (const auto& [key, entry] : theirs_.records.of(Record::Kind::entry)) {
      const LayerTags* layer = theirs_.layer(key.layer);
      const Record* own = ours_.records.find(entry.kind, key);
      if (layer == nullptr || entry.given <= common_.change || (own != nullptr && own->given > common_.change))
        continue;
      Record& taken = made_.edit.records.emplace_back(entry);
      for (std::string& value : taken.values) {
        const bool is_type = layer->has_spans() && value != "O";
        if (is_type) value.insert(0, "B-");
        value = in_our_tags(*layer, theirs_.renamed(*layer, value, entry.given)).substr(is_type ? 2 : 0);
      }
    }
  }

  void take_notes() {
    for (const auto& [place, note] : theirs_.records.of(Record::Kind::note)) {
      const Record::Key key = our_place(place);
      if (note.given > common_.change) add_note(ours_, key, note.values[0], made_.edit);
    }
  }

  const Labels& ours_;
  Labels common_;  // as both were when one was copied from the other
  Labels theirs_;
  std::vector<const Record*> our_cuts_ = cuts_in_order(ours_);
  std::vector<const Record*> their_cuts_ = cuts_in_order(theirs_);
  std::map<uint64_t, Answer> recut_;  // of ours, with their labels from sentences that end elsewhere
  Merge made_;
};

}  // namespace

Merge merge_of(const Labels& ours, std::string_view our_journal, std::string_view their_journal,
               const std::string& name) {
  const std::vector<JournalLine> our_lines = lines_of_journal(our_journal);
  std::vector<JournalLine> lines = lines_of_journal(their_journal);
  // A copy may have been taken while a line was being written.
  if (lines.size() > 1 && !lines.back().text.ends_with('}')) lines.pop_back();
  size_t shared = 1;
  while (shared < std::min(lines.size(), our_lines.size()) && lines[shared].text == our_lines[shared].text)
    ++shared;
  History history;
  Labels common;
  history.replay(lines, shared, name, common);
  Labels theirs = common;
  history.replay(lines, lines.size(), name, theirs);
  if (!ours.layers.empty() && !theirs.layers.empty() && ours.first_layer() != theirs.first_layer())
    fail(Fault::usage, "{} is about {}, and this project about {}. Merge a copy of this project.", name,
         theirs.first_layer(), ours.first_layer());
  return Merger(ours, std::move(common), std::move(theirs)).run();
}

std::string summary_of(const Merge& merge) {
  if (merge.change == 0 && merge.unmatched == 0 && !merge.tags) return "It has nothing that is new here.";
  std::string text = fmt::format("Took {}.", counted(merge.taken, "label"));
  if (merge.tags) text += " Added their tags and layers, which stay if you undo this.";
  if (merge.compared > 0)
    text += fmt::format(" Of {} that both gave, {} differ: yours stay, and Review lists them.",
                        with_commas(merge.compared), with_commas(merge.differing));
  if (merge.unmatched > 0)
    text += fmt::format(" Left out {} of words that you split otherwise.", counted(merge.unmatched, "label"));
  if (merge.keeps_sentence_ends)
    text += " Their sentence ends are left out, since you have worked on those sentences.";
  return text;
}

std::vector<Agreement> agreement_of(const Labels& labels) {
  std::vector<Agreement> found;
  for (const LayerTags& layer : labels.layers) {
    std::map<std::string, std::pair<double, double>> uses;  // theirs and ours
    double words = 0;
    double same = 0;
    for (const auto& [key, opinion] : labels.records.of(Record::Kind::opinion)) {
      if (key.layer != layer.name || opinion.values[1].empty()) continue;
      const std::string theirs = labels.renamed(layer, opinion.values[0], opinion.given);
      const std::string ours = labels.renamed(layer, opinion.values[1], opinion.given);
      ++uses[theirs].first;
      ++uses[ours].second;
      ++words;
      same += theirs == ours ? 1 : 0;
    }
    if (words == 0) continue;
    double by_chance = 0;
    for (const auto& [value, counts] : uses) by_chance += counts.first * counts.second / (words * words);
    found.push_back({layer.name, static_cast<size_t>(words), 100 * same / words});
    if (uses.size() > 1) found.back().kappa = (same / words - by_chance) / (1 - by_chance);
  }
  return found;
}

}  // namespace cotag::labelling
