// Name coreference by substrings and abbreviations, and AveCoref (Ji and Grishman 2006, section 5.4.2).
#pragma once

#include <algorithm>
#include <cotag/sdk/sentences.hpp>
#include <cotag/sdk/spelling.hpp>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace cotag::sdk {

// The paper's threshold for one document. For several it is this times their number.
inline constexpr double reliable_ave_coref = 3.1;

// A name as coreference sees it. Its units are its words in lower case, or each character of ideographs.
struct NameForm {
  uint16_t type = 0;
  std::vector<uint64_t> units;
  bool ideographs = false;
  std::string initials;  // "un" for "United Nations"
  std::string acronym;   // "un" for "U.N."

  NameForm(const Sentences& text, uint32_t sentence, Span name, Spelling& word) : type(name.type) {
    std::string lower;
    for (uint32_t at = name.begin; at < name.end; ++at) {
      word.assign(text.spelling(text.words(sentence)[at]));
      if (word.has(COTAG_CHAR_IDEOGRAPH)) {
        ideographs = true;
        for (size_t index = 0; index < word.length(); ++index) units.push_back(word.character(index));
        continue;
      }
      word.lower(lower);
      units.push_back(stable_hash(lower));
      if (!word.capitalized()) continue;
      if (name.end - name.begin > 1) append_utf8(initials, word.folded(0));
      if (name.end - name.begin > 1 || word.has(COTAG_CHAR_LOWER)) continue;
      acronym = lower;
      std::erase(acronym, '.');
    }
  }

  // "Okafor" is a part of "Ada Okafor". Ideographs may also skip some after the first, as 北大 does in
  // 北京大学.
  bool is_part_of(const NameForm& whole) const {
    if (units.size() >= whole.units.size() || (ideographs && units.size() < 2)) return false;
    if (std::search(whole.units.begin(), whole.units.end(), units.begin(), units.end()) != whole.units.end())
      return true;
    if (!ideographs || units[0] != whole.units[0]) return false;
    size_t matched = 0;
    for (const uint64_t unit : whole.units) matched += matched < units.size() && unit == units[matched] ? 1 : 0;
    return matched == units.size();
  }

  bool operator<(const NameForm& other) const {
    return std::tie(type, units, initials, acronym) <
           std::tie(other.type, other.units, other.initials, other.acronym);
  }
};

// The names of one document, or of several that are read as one. Only names of one type corefer.
class Coreference {
 public:
  // Of the sentences [begin, end), with one tag a token of the text.
  Coreference(const Sentences& text, const Tag* tags, uint32_t begin, uint32_t end, const Tags& tagset,
              Unicode unicode)
      : sentences_(end - begin) {
    Spelling word(unicode);
    for (uint32_t sentence = begin; sentence < end; ++sentence) {
      for (const Span& name : tagset.spans(text.part(tags, sentence))) {
        Name& found = *names_.try_emplace(NameForm(text, sentence, name, word)).first;
        ++found.second.mentions;
        sentences_[sentence - begin].push_back(&found);
      }
    }
    link();
  }
  Coreference(const Coreference&) = delete;
  Coreference& operator=(const Coreference&) = delete;

  // Appends each sentence's AveCoref: how many other names corefer with a name of it, on average. 0 without
  // names.
  void append_averages(std::vector<double>& averages) const {
    for (const std::vector<const Name*>& names : sentences_) {
      double sum = 0;
      for (const Name* name : names) sum += name->second.mentions - 1 + name->second.linked;
      averages.push_back(names.empty() ? 0 : sum / static_cast<double>(names.size()));
    }
  }

 private:
  struct Counts {
    uint32_t mentions = 0;
    uint32_t linked = 0;  // mentions of other forms that corefer
  };
  using Name = std::pair<const NameForm, Counts>;

  void link() {
    // A name is compared only with those that hold its first unit or have it for initials.
    std::map<uint64_t, std::vector<Name*>> holders;
    std::map<std::string, std::vector<Name*>> by_initials;
    for (Name& name : names_) {
      for (const uint64_t unit : name.first.units) {
        std::vector<Name*>& list = holders[unit];
        if (list.empty() || list.back() != &name) list.push_back(&name);
      }
      if (!name.first.initials.empty()) by_initials[name.first.initials].push_back(&name);
    }
    for (Name& name : names_) {
      const NameForm& form = name.first;
      const auto join = [&](Name& other) {
        if (other.first.type != form.type) return;
        name.second.linked += other.second.mentions;
        other.second.linked += name.second.mentions;
      };
      for (Name* other : holders[form.units[0]]) {
        // "US" and "us" differ only as acronyms.
        if (form.is_part_of(other->first) || (other->first.units == form.units && form < other->first))
          join(*other);
      }
      if (form.acronym.size() < 2) continue;
      for (Name* other : by_initials[form.acronym]) {
        if (!form.is_part_of(other->first)) join(*other);
      }
    }
  }

  std::map<NameForm, Counts> names_;
  std::vector<std::vector<const Name*>> sentences_;
};

// For each sentence, within its document. Text without document marks is one document.
inline std::vector<double> ave_coref(const Sentences& text, const Tag* tags, const Tags& tagset,
                                     Unicode unicode) {
  std::vector<double> averages;
  for (uint32_t document = 0; averages.size() < text.size(); ++document) {
    const auto begin = static_cast<uint32_t>(averages.size());
    Coreference(text, tags, begin, text.document_start(document + 1), tagset, unicode)
        .append_averages(averages);
  }
  return averages;
}

}  // namespace cotag::sdk
