#include "linear/linear.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linear/modular.h"
#include "support/interrupt.h"

namespace polyconv {
namespace {

// From this many rows, the rank is first tried modulo a prime. That is wasted if they are
// dependent, and spares the growth of exact entries if not.
constexpr std::size_t kRowsForAPrime = 32;

// Shrinks the lines to every row's hyperplane, and returns the rows that took one away.
Indices sweep(Matrix& lines, const Matrix& matrix) {
  Indices used;
  for (Index i = 0; i < matrix.height() && lines.height(); ++i)
    if (pivot_out(lines, Form(matrix[i]))) used.push_back(i);
  return used;
}

// Whether products of such entries leave a word.
bool is_swollen(Row row) {
  return std::ranges::any_of(row, [](const Integer& x) { return x.bit_length() > 31; });
}

// The rows used so far, and enough from `next` on to finish the sweep if they are general.
Indices candidates(const Matrix& matrix, Indices used, Index next) {
  while (next < matrix.height() && used.size() < 2 * matrix.width()) used.push_back(next++);
  return used;
}

// A guess at what `pivot_out` spent, in multiplications of words. It changed the lines that now
// share the lost one's last column.
double pivot_work(const Matrix& lines, Row lost) {
  double line = 0, changed = 0;
  std::size_t last = 0;
  for (std::size_t j = 0; j < lost.size(); ++j)
    if (lost[j]) line += 60 + 3.0 * lost[j].limbs() * lost[j].limbs(), last = j;
  for (std::size_t i = 0; i < lines.height(); ++i) changed += static_cast<bool>(lines[i][last]);
  return changed * line;
}

}  // namespace

std::optional<std::vector<Integer>> pivot_out(Matrix& lines, const Form& form) {
  spend((lines.height() + 1) * lines.width());
  std::size_t at = 0;
  while (at < lines.height() && !form(lines[at])) ++at;
  if (at == lines.height()) return std::nullopt;

  std::vector<Integer> pivot(lines[at].begin(), lines[at].end());
  if (form(pivot).sign() < 0)
    for (Integer& x : pivot) x = -x;
  const Integer height = form(pivot);
  for (std::size_t i = at + 1; i < lines.height(); ++i) {
    if (const Integer value = form(lines[i]))
      meet(lines[i - 1], pivot, height, lines[i], value);
    else
      lines.move_row(lines, i, i - 1);
  }
  lines.resize(lines.height() - 1);
  return pivot;
}

// Row by row, while the numbers stay small. Once they swell, the rank modulo a prime may show
// that no line will be left; or lifting may find the lines for less than the pivots to come.
Matrix nullspace(const Matrix& matrix) {
  Matrix lines = Matrix::identity(matrix.width());
  Indices used;
  std::optional<ModularEchelon> modular;
  double lifting = INFINITY;
  for (Index i = 0; i < matrix.height() && lines.height(); ++i) {
    const auto lost = pivot_out(lines, Form(matrix[i]));
    if (!lost || !lines.height()) continue;
    used.push_back(i);
    if (!modular && (is_swollen(*lost) || is_swollen(lines[0]))) {
      modular.emplace(matrix, candidates(matrix, used, i + 1));
      if (modular->rows().size() == matrix.width()) return Matrix(0, matrix.width());
      lifting = modular->nullspace_work();
    }
    if (!modular) continue;
    const double pivots_left = static_cast<double>(modular->rows().size()) - used.size();
    if (pivots_left * pivot_work(lines, *lost) <= lifting) continue;
    lifting = INFINITY;
    if (auto lifted = modular->nullspace()) {
      // The prime may have passed over any row, so all are looked at again.
      sweep(*lifted, matrix);
      return std::move(*lifted);
    }
  }
  return lines;
}

// A prime can vouch only for rows of which it passes over none.
Indices independent_rows(const Matrix& matrix) {
  Indices first(std::min(matrix.height(), matrix.width()));
  std::iota(first.begin(), first.end(), 0);
  if (first.size() >= kRowsForAPrime && ModularEchelon(matrix, first).rows() == first) return first;
  Matrix lines = Matrix::identity(matrix.width());
  return sweep(lines, matrix);
}

}  // namespace polyconv
