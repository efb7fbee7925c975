#include "linear/linear.h"
#include "linear/sorting.h"
#include "python/python.h"

namespace polyconv {
namespace {

void answer_signals(std::size_t row) {
  if (row % 1024 == 1023 && PyErr_CheckSignals()) throw nb::python_error();
}

Matrix matrix_from(nb::iterable rows, std::size_t width) {
  Matrix matrix(0, width);
  for (const nb::handle source : rows) {
    const MutableRow row = matrix.append();
    std::size_t j = 0;
    for (const nb::handle entry : source) {
      require(j < width, "rows differ in width");
      row[j++] = from_python(entry);
    }
    require(j == width, "rows differ in width");
    answer_signals(matrix.height());
  }
  return matrix;
}

template <class Item>
nb::list list_of_rows(const Matrix& matrix, Item item) {
  nb::list list;
  for (std::size_t i = 0; i < matrix.height(); ++i) {
    list.append(item(matrix[i]));
    answer_signals(i);
  }
  return list;
}

}  // namespace

void bind_matrix(nb::module_ m) {
  using namespace nb::literals;
  const NamedTuple sign_count(m, "SignCount", {"positive", "negative"});
  nb::class_<StoredMatrix>(m, "Matrix")
      .def(
          "__init__",
          [](StoredMatrix* self, nb::iterable rows, std::size_t width) {
            new (self) StoredMatrix(matrix_from(rows, width));
          },
          "rows"_a, "width"_a)
      .def("__len__", &StoredMatrix::height)
      .def(
          "__eq__", [](const Matrix& a, const Matrix& b) { return a == b; }, nb::is_operator())
      .def_prop_ro("width", &StoredMatrix::width)
      .def("__sizeof__",
           [](const StoredMatrix& self) {
             return sizeof(self) + self.height() * self.width() * self.entry_bytes();
           })
      .def("tolist", [](const Matrix& self) { return list_of_rows(self, tuple_from); })
      .def(
          "row", [](const StoredMatrix& self, std::size_t i) { return tuple_from(self.row(i)); },
          "index"_a)
      .def(
          "column",
          [](const Matrix& self, std::size_t j) {
            if (j >= self.width()) throw nb::index_error("matrix index out of range");
            return list_of_rows(self, [j](Row row) { return to_python(row[j]); });
          },
          "index"_a)
      .def("put", &StoredMatrix::put, "start"_a, "other"_a, Interruptible())
      .def("take", &StoredMatrix::take, "indices"_a, Interruptible())
      .def("slice", &StoredMatrix::slice, "start"_a, "stop"_a, Interruptible())
      .def(
          "take_columns",
          [](const StoredMatrix& self, const Indices& indices) {
            return self.map_rows(indices.size(), 1, [&](const Matrix& rows, int) {
              return rows.take_columns(indices);
            });
          },
          "indices"_a, Interruptible())
      .def(
          "scale_columns",
          [](const Matrix& self, const std::vector<Integer>& by) { return self.scale_columns(by); },
          "factors"_a, Interruptible())
      .def(
          "beside", [](const Matrix& self, const Matrix& other) { return self.beside(other); },
          "other"_a, Interruptible())
      .def(
          "transposed", [](const Matrix& self) { return self.transposed(); }, Interruptible())
      .def(
          "dots",
          [](const StoredMatrix& self, const Matrix& other, int threads) {
            return self.map_rows(other.height(), threads, [&](const Matrix& rows, int few) {
              return rows.dots(other, few);
            });
          },
          "other"_a, "threads"_a = 1, Interruptible())
      .def(
          "primitive",
          [](const StoredMatrix& self, int threads) {
            return self.map_rows(self.width(), threads, &Matrix::primitive);
          },
          "threads"_a = 1, Interruptible())
      .def(
          "norms", [](const Matrix& self) { return self.norms(); }, Interruptible())
      .def("count_signs",
           [sign_count](const Matrix& self) {
             const auto counts = (PythonWatch(), self.count_signs());
             nb::list list;
             for (const auto& [positive, negative] : counts)
               list.append(sign_count(positive, negative));
             return list;
           })
      .def(
          "sort_order", [](const Matrix& self) { return sort_order(self, false, 1); },
          Interruptible())
      .def(
          "sorted",
          [](const Matrix& self, bool as_generators, int threads) {
            return self.take(sort_order(self, as_generators, threads));
          },
          "as_generators"_a = false, "threads"_a = 1, Interruptible())
      .def("sort", &StoredMatrix::sort, "as_generators"_a = false, "threads"_a = 1,
           Interruptible());
  m.def(
      "stack", [](const std::vector<StoredMatrix*>& parts) { return stack(widened(parts)); },
      "parts"_a, Interruptible());
  m.def("entry_bytes", &entry_bytes, "sample"_a);
  m.def("nullspace", &nullspace, "matrix"_a, Interruptible());
  m.def("independent_rows", &independent_rows, "matrix"_a, Interruptible());
}

}  // namespace polyconv
