#include "linear.h"

#include "interrupt.h"

namespace polyconv {
namespace {

std::pair<Matrix, Indices> sweep(const Matrix& matrix) {
  Matrix lines = Matrix::identity(matrix.width());
  Indices used;
  for (Index i = 0; i < matrix.height() && lines.height(); ++i)
    if (pivot_out(lines, Form(matrix[i]))) used.push_back(i);
  return {std::move(lines), std::move(used)};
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
      lines.move_row(i, i - 1);
  }
  lines.resize(lines.height() - 1);
  return pivot;
}

Matrix nullspace(const Matrix& matrix) { return sweep(matrix).first; }

Indices independent_rows(const Matrix& matrix) { return sweep(matrix).second; }

}  // namespace polyconv
