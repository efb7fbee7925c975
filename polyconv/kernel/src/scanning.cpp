#include "scanning.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "interrupt.h"

namespace polyconv {
namespace {

constexpr std::ptrdiff_t kLongest = 600;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_blank(char c) { return c == ' ' || c == '\t'; }

// Every text that this reads ends in a line feed, which stops each of its loops.
class RowReader {
 public:
  explicit RowReader(std::size_t width) : numerators(0, width), tops_(width), bottoms_(width) {}

  // Reads one number of the row, and leaves `at` behind it.
  bool read(const char*& at, std::size_t column) {
    const char* const first = at;
    const bool negative = read_sign(at);
    Integer top, bottom = 1;
    std::ptrdiff_t digits = read_digits(at, top), shift = 0;
    if (*at == '/') {
      bottom = 0;
      if (!digits || !read_digits(++at, bottom) || !bottom) return false;
    } else if (*at == '.' || *at == 'e' || *at == 'E') {
      if (*at == '.') digits += shift = read_digits(++at, top);
      if (*at == 'e' || *at == 'E') {
        const bool down = read_sign(++at);
        Integer exponent;
        const std::ptrdiff_t length = read_digits(at, exponent);
        if (length < 1 || length > 3) return false;
        shift += down ? exponent.small() : -exponent.small();
      }
      if (shift < 0) top = top * power(10, -shift);
      if (shift > 0) bottom = power(10, shift);
    }
    if (!digits || at - first > kLongest) return false;
    if (!bottom.is_one()) cancel(top, bottom);
    tops_[column] = negative ? -top : std::move(top);
    bottoms_[column] = std::move(bottom);
    return true;
  }

  // Appends the numbers read, over their least common denominator.
  void finish_row() {
    Integer common = 1;
    for (const Integer& bottom : bottoms_)
      if (!bottom.is_one()) common = common * exact_quotient(bottom, gcd(common, bottom));
    const MutableRow row = numerators.append();
    for (std::size_t j = 0; j < row.size(); ++j)
      row[j] =
          common.is_one() ? std::move(tops_[j]) : tops_[j] * exact_quotient(common, bottoms_[j]);
    denominators.append()[0] = std::move(common);
    spend(16 * row.size());
  }

  Matrix numerators, denominators{0, 1};

 private:
  static bool read_sign(const char*& at) { return (*at == '+' || *at == '-') && *at++ == '-'; }

  // Appends digits to `value` and counts them. It gives up on a number that is too long anyway.
  static std::ptrdiff_t read_digits(const char*& at, Integer& value) {
    const char* const first = at;
    while (is_digit(*at) && at - first <= kLongest) {
      std::int64_t group = 0;
      int length = 0;
      for (; length < 18 && is_digit(*at); ++length) group = 10 * group + (*at++ - '0');
      value = value ? value * power(10, length) + group : Integer(group);
    }
    return at - first;
  }

  std::vector<Integer> tops_, bottoms_;
};

void skip_blanks(const char*& at) {
  while (is_blank(*at)) ++at;
}

// Returns the start of the next line, or null if this one is no plain row.
const char* read_line(RowReader& reader, const char* at, std::size_t width, bool labels) {
  skip_blanks(at);
  if (labels && *at == '(') {
    for (++at; *at == ' ' || is_digit(*at);) ++at;
    if (*at++ != ')') return nullptr;
    skip_blanks(at);
  }
  for (std::size_t j = 0; j < width; ++j) {
    if (!reader.read(at, j) || !(is_blank(*at) || *at == '\n')) return nullptr;
    skip_blanks(at);
  }
  return *at == '\n' ? at + 1 : nullptr;
}

}  // namespace

std::tuple<Matrix, Matrix, std::size_t> scan_rows(std::string_view text, std::size_t start,
                                                  std::size_t width, bool labels) {
  RowReader reader(width);
  while (width && text.find('\n', start) != text.npos) {
    const char* const next = read_line(reader, text.data() + start, width, labels);
    if (!next) break;
    reader.finish_row();
    start = next - text.data();
  }
  return {std::move(reader.numerators), std::move(reader.denominators), start};
}

std::pair<Matrix, Matrix> from_floats(const double* entries, std::size_t height,
                                      std::size_t width) {
  RowReader reader(width);
  for (std::size_t i = 0; i < height; ++i) {
    for (std::size_t j = 0; j < width; ++j) {
      // Only the scientific form is sure to have the shortest digits.
      char text[32];
      *std::to_chars(text, text + 31, *entries++, std::chars_format::scientific).ptr = '\n';
      const char* at = text;
      require(reader.read(at, j), "a float is not finite");
    }
    reader.finish_row();
  }
  return {std::move(reader.numerators), std::move(reader.denominators)};
}

}  // namespace polyconv
