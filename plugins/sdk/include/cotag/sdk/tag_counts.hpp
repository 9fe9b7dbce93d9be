// Sparse counts of tags under 64-bit keys. Needs cereal.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cotag/sdk/key_table.hpp>
#include <cotag/sdk/payload.hpp>
#include <cotag/sdk/sentences.hpp>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace cotag::sdk {

// Sums of such amounts are exact, so counts do not depend on the order of adding and can be taken back.
inline double as_count(double amount) {
  constexpr double rounder = 0x1p32;  // its last bit is 2^-20
  return amount < 0 ? (amount - rounder) + rounder : (amount + rounder) - rounder;
}

struct TagCount {
  double count = 0;
  Tag tag = 0;
};

// In the order of the tags. Lasts until its table changes.
struct CountRow : std::span<const TagCount> {
  double total = 0;

  size_t place(Tag tag) const {
    const auto is_before = [&](const TagCount& cell) { return cell.tag < tag; };
    return static_cast<size_t>(std::partition_point(begin(), end(), is_before) - begin());
  }
  double of(Tag tag) const {
    const size_t at = place(tag);
    return at < size() && (*this)[at].tag == tag ? (*this)[at].count : 0;
  }
};

class TagCounts {
 public:
  // True until something is added.
  bool empty() const { return cells_.empty(); }

  CountRow operator[](uint64_t key) const { return view(rows_[key]); }
  void prefetch(uint64_t key) const { rows_.prefetch(key); }

  // Before the first count, makes room for about this many rows.
  void expect(size_t rows) {
    if (!empty()) return;
    rows_.reserve(rows);
    cells_.reserve(rows * 4);
  }

  // The amount comes from as_count; its negative takes it back.
  void add(uint64_t key, Tag tag, double amount) {
    if (amount != 0) add(rows_.change(key), tag, amount);
  }

  void add(uint64_t key, CountRow counts, double factor = 1) {
    if (counts.empty()) return;
    Row& row = rows_.change(key);
    for (const TagCount& cell : counts) add(row, cell.tag, as_count(cell.count * factor));
  }

  void add(const TagCounts& other) {
    rows_.reserve(rows_.size() + other.rows_.size());
    other.each([&](uint64_t key, CountRow counts) { add(key, counts); });
  }

  // visit(key, row), in no set order.
  template <class Visit>
  void each(const Visit& visit) const {
    rows_.each([&](uint64_t key, const Row& row) {
      if (row.size > 0) visit(key, view(row));
    });
  }

  void save(PayloadWriter& out) const {
    const std::vector<KeyedRow> rows = rows_by_key();
    std::vector<uint64_t> keys(rows.size());
    std::vector<uint16_t> sizes(rows.size());
    std::vector<Tag> tags;
    std::vector<double> counts;
    tags.reserve(cells_.size());
    counts.reserve(cells_.size());
    for (size_t index = 0; index < rows.size(); ++index) {
      prefetch_line(&cells_[rows[std::min(index + 16, rows.size() - 1)].start]);
      keys[index] = rows[index].key;
      sizes[index] = rows[index].size;
      for (const TagCount& cell : std::span(cells_).subspan(rows[index].start, rows[index].size)) {
        tags.push_back(cell.tag);
        counts.push_back(cell.count);
      }
    }
    out.put(keys);
    out.put(sizes);
    out.put(tags);
    out.put(counts);
  }

  // Every tag must be under tag_limit.
  static TagCounts load(PayloadReader& in, uint32_t tag_limit) {
    const auto keys = in.get_vector<uint64_t>();
    const auto sizes = in.get_vector<uint16_t>(keys.size());
    const auto tags = in.get_vector<Tag>();
    const auto counts = in.get_vector<double>(tags.size());
    TagCounts table;
    table.rows_.reserve(keys.size());
    table.cells_.resize(tags.size());
    uint32_t at = 0;
    for (size_t index = 0; index < keys.size(); ++index) {
      require(index == 0 || keys[index - 1] < keys[index], "keys are out of order");
      require(sizes[index] <= tags.size() - at, "a row runs past the end");
      table.prefetch(keys[std::min(index + 16, keys.size() - 1)]);
      Row row{0, at, sizes[index], sizes[index]};
      for (; at < row.start + row.size; ++at) {
        require(tags[at] < tag_limit && (at == row.start || tags[at - 1] < tags[at]), "a tag is out of range");
        require(counts[at] >= 0x1p-20 && counts[at] <= largest, "a count is out of range");
        table.cells_[at] = {counts[at], tags[at]};
        row.total += counts[at];
      }
      table.rows_.change(keys[index]) = row;
    }
    require(at == tags.size(), "counts are left over");
    return table;
  }

 private:
  // Keeps products and ratios of counts inside the range of a float.
  static constexpr double largest = 0x1p60;

  struct Row {
    double total = 0;
    uint32_t start = 0;
    uint16_t size = 0;
    uint16_t capacity = 0;
  };

  struct KeyedRow {
    uint64_t key;
    uint32_t start;
    uint16_t size;
  };

  // Most keys are hashes, so their first bits nearly sort them.
  std::vector<KeyedRow> rows_by_key() const {
    const auto shift = static_cast<uint32_t>(64 - std::bit_width(rows_.size() + 1));
    std::vector<uint32_t> ends((size_t{1} << (64 - shift)) + 1);
    rows_.each([&](uint64_t key, const Row& row) { ends[(key >> shift) + 1] += row.size > 0 ? 1 : 0; });
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    std::vector<KeyedRow> rows(ends.back());
    rows_.each([&](uint64_t key, const Row& row) {
      if (row.size > 0) rows[ends[key >> shift]++] = {key, row.start, row.size};
    });
    uint32_t begin = 0;
    for (const uint32_t end : ends) {
      if (end - begin > 1)
        std::sort(&rows[begin], rows.data() + end, [](const auto& a, const auto& b) { return a.key < b.key; });
      begin = end;
    }
    return rows;
  }

  CountRow view(const Row& row) const { return {{cells_.data() + row.start, row.size}, row.total}; }

  void add(Row& row, Tag tag, double amount) {
    const size_t at = view(row).place(tag);
    if (at == row.size || cells_[row.start + at].tag != tag) {
      if (amount <= 0) return;
      insert(row, at, tag);
    }
    TagCount* const cells = cells_.data() + row.start;
    amount = std::clamp(amount, -cells[at].count, largest - cells[at].count);
    cells[at].count += amount;
    row.total += amount;
    if (cells[at].count > 0) return;
    std::copy(cells + at + 1, cells + row.size, cells + at);
    --row.size;
  }

  void insert(Row& row, size_t at, Tag tag) {
    if (row.size == row.capacity) {
      const auto start = static_cast<uint32_t>(cells_.size());
      row.capacity = static_cast<uint16_t>(std::max(1, row.size * 2));
      cells_.resize(cells_.size() + row.capacity);
      std::copy_n(cells_.data() + row.start, row.size, cells_.data() + start);
      row.start = start;
    }
    TagCount* const cells = cells_.data() + row.start;
    std::copy_backward(cells + at, cells + row.size, cells + row.size + 1);
    cells[at] = {0, tag};
    ++row.size;
  }

  KeyTable<Row> rows_;
  std::vector<TagCount> cells_;
};

}  // namespace cotag::sdk
