// The features of each atom: what speaks for a word's start before it, and for a word's end after it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "plugins/taggers/splitter/strings.hpp"

namespace cotag::splitter {

// Reuse one for many sentences.
class Evidence {
 public:
  void open(const Strings& strings, std::span<const Atom> atoms);
  // Adds an atom's features to those gathered.
  void add_features_at(size_t at);
  std::span<const uint64_t> keys() const { return {keys_.data(), key_count_}; }
  void clear() { key_count_ = 0; }

 private:
  // A word as the rules have it, or a part of one.
  struct Side {
    uint64_t string = 0;
    size_t length = 0;
    const Facts* facts = nullptr;
  };

  const Atom& atom(size_t at) const { return at < atoms_.size() ? atoms_[at] : outside_; }
  const Facts& facts_of(size_t begin, size_t length) const;
  Side side(size_t begin, size_t end) const;
  template <class... Values>
  void add(Values... values) {
    keys_[key_count_++] = feature_key(values...);
  }
  void add_atoms(size_t at);
  void add_varieties(size_t at);
  void add_words(size_t at);
  void add_sides(size_t at);

  Atom outside_;
  Facts nothing_;
  std::span<const Atom> atoms_;
  std::vector<const Facts*> found_;  // of the strings that start at each atom, end to end
  std::vector<uint32_t> found_starts_;
  std::vector<uint64_t> keys_;
  size_t key_count_ = 0;
};

}  // namespace cotag::splitter
