#include "groups/neighbours.h"

#include <algorithm>
#include <iterator>

#include "dd/faces.h"
#include "support/interrupt.h"
#include "support/prefetch.h"

namespace polyconv {
namespace {

// A hash table of a growing matrix's rows. A slot has half of a row's hash above its index plus 1.
class SeenRows {
 public:
  explicit SeenRows(Matrix& rows) : rows_(rows), slots_(16) {}

  // Moves over those that are new. The slots, and then their rows, are fetched ahead.
  void add(Matrix more) {
    while (2 * (rows_.height() + more.height()) > slots_.size())
      for (const Word entry : std::exchange(slots_, std::vector<Word>(2 * slots_.size())))
        if (entry) slot(entry, [](Word) { return false; }) = entry;
    std::vector<Word> codes(more.height());
    for (std::size_t i = 0; i < codes.size(); ++i) {
      codes[i] = hash_row(more[i]) >> 32;
      __builtin_prefetch(&slots_[codes[i] & (slots_.size() - 1)]);
    }
    for (std::size_t i = 0; i < codes.size(); ++i) {
      if (i + 8 < codes.size() && rows_.width())
        if (const Word ahead = slots_[codes[i + 8] & (slots_.size() - 1)])
          prefetch(rows_[Index(ahead) - 1].data(), rows_.width());
      Word& found = slot(codes[i] << 32, [&](Word other) {
        return other >> 32 == codes[i] && std::ranges::equal(rows_[Index(other) - 1], more[i]);
      });
      if (found) continue;
      rows_.append();
      rows_.move_row(more, i, rows_.height() - 1);
      found = codes[i] << 32 | rows_.height();
    }
    spend(4 * more.entries().size());
  }

 private:
  Word& slot(Word entry, auto is_same) {
    for (Word at = entry >> 32;; ++at)
      if (Word& here = slots_[at & (slots_.size() - 1)]; !here || is_same(here)) return here;
  }

  Matrix& rows_;
  std::vector<Word> slots_;
};

}  // namespace

std::vector<Indices> first_met(const Matrix& rows, const std::vector<Integer>& start,
                               const Matrix& directions) {
  require(rows.width() == start.size() && rows.width() == directions.width(), "widths differ");
  std::vector<Form> forms;
  std::vector<Integer> heights;
  for (Index i = 0; i < rows.height(); ++i) heights.push_back(forms.emplace_back(rows[i])(start));
  std::vector<Indices> sets(directions.height());
  for (std::size_t k = 0; k < sets.size(); ++k) {
    Indices along, met;
    Integer steepest;
    for (Index i = 0; i < rows.height(); ++i) {
      const Integer slope = forms[i](directions[k]);
      if (!heights[i]) {
        if (!slope) along.push_back(i);
        continue;
      }
      const int order =
          met.empty() ? -1 : compare_products(slope, heights[met[0]], steepest, heights[i]);
      if (order < 0) met.clear(), steepest = slope;
      if (order <= 0) met.push_back(i);
    }
    std::ranges::merge(along, met, std::back_inserter(sets[k]));
    spend(rows.height() * rows.width());
  }
  return sets;
}

Indices one_of_each_orbit(const Matrix& rays, const Matrix& rows,
                          const std::vector<Indices>& moves) {
  for (const Indices& move : moves)
    require(move.size() == rows.height() &&
                std::ranges::all_of(move, [&](Index i) { return i < rows.height(); }),
            "a move does not fit the rows");
  constexpr Index kNone = -1;
  const Incidence incidence = incidence_bits(rays, rows, 1);
  const std::size_t words = incidence.words();
  Indices table(std::bit_ceil(2 * rays.height() + 1), kNone);
  const auto slot = [&](const Word* set) -> Index& {
    Word hash = 0;
    for (std::size_t w = 0; w < words; ++w)
      hash = (hash ^ set[w]) * 0x9E3779B97F4A7C15, hash ^= hash >> 32;
    for (;; ++hash) {
      Index& ray = table[hash & (table.size() - 1)];
      if (ray == kNone || std::equal(set, set + words, incidence[ray])) return ray;
    }
  };
  for (Index ray = 0; ray < rays.height(); ++ray) slot(incidence[ray]) = ray;
  std::vector<bool> is_met(rays.height());
  std::vector<Word> image(words);
  Indices firsts, queue;
  for (Index first = 0; first < rays.height(); ++first) {
    if (is_met[first]) continue;
    firsts.push_back(first);
    is_met[first] = true;
    queue.assign(1, first);
    for (std::size_t k = 0; k < queue.size(); ++k)
      for (const Indices& move : moves) {
        std::ranges::fill(image, 0);
        for_each_member(incidence[queue[k]], words,
                        [&](std::size_t i) { image[move[i] / 64] |= Word{1} << move[i] % 64; });
        const Index next = slot(image.data());
        require(next != kNone, "a move does not permute the rays");
        if (!is_met[next]) is_met[next] = true, queue.push_back(next);
        spend(rows.height());
      }
  }
  return firsts;
}

Matrix orbit(const std::vector<Integer>& vector, const std::vector<const Matrix*>& maps) {
  constexpr std::size_t kRowsAtOnce = 192;
  const std::size_t width = vector.size();
  for (const Matrix* map : maps)
    require(map && map->height() == width && map->width() == width, "widths differ");
  Matrix found(0, width), start(0, width);
  start.append(vector);
  SeenRows seen(found);
  seen.add(std::move(start));
  for (std::size_t first = 0; first < found.height();) {
    const Matrix rows = found.slice(first, first + kRowsAtOnce);
    first += rows.height();
    for (const Matrix* map : maps) {
      Matrix images = rows.dots(*map);
      for (std::size_t i = 0; i < images.height(); ++i) make_primitive(images[i]);
      seen.add(std::move(images));
    }
  }
  return found;
}

}  // namespace polyconv
