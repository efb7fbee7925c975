// What the bindings share: the GIL, Python's integers, matrices and lists, and named tuples.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <chrono>

#include "python/stored_matrix.h"
#include "support/interrupt.h"
#include "support/parallel.h"

namespace polyconv {

namespace nb = nanobind;

// Keeps the GIL through a short call, where taking it back would cost more than the call. At the
// first check it lets go, and from then on takes it only to run signal handlers and `watcher`.
class PythonWatch : Watch {
 public:
  PythonWatch() { prepare_thread(); }
  ~PythonWatch() override { acquire(); }

 private:
  void check() override;
  void check_room(std::size_t bytes) override;
  void acquire();

  PyThreadState* released_ = nullptr;
  std::chrono::steady_clock::time_point due_;
};

// For a bound function that touches no Python object while it runs. Any that does arithmetic in
// floating point or loops for long needs this, or a PythonWatch of its own around that part.
using Interruptible = nb::call_guard<PythonWatch>;

// A context variable that holds a function or None; kernel/pure/watching.py documents it.
nb::handle watcher();

// A bound function takes a list of matrices as stored ones, and calls this while it has the GIL.
std::vector<const Matrix*> widened(const std::vector<StoredMatrix*>& matrices);

Integer from_python(nb::handle integer);
nb::object to_python(const Integer& value);
nb::object tuple_from(Row row);

// The type of a result with named fields. It is added to the module, and a call makes one.
class NamedTuple {
 public:
  NamedTuple(nb::module_ module, const char* name, std::initializer_list<const char*> fields);

  template <class... Values>
  nb::object operator()(Values&&... values) const {
    return of({cast(std::forward<Values>(values))...});
  }

 private:
  // Unlike nb::cast, this passes a MemoryError on.
  template <class Value>
  static nb::object cast(Value&& value) {
    const nb::handle made = nb::detail::make_caster<Value>::from_cpp(std::forward<Value>(value),
                                                                     nb::rv_policy::move, nullptr);
    if (!made) throw nb::python_error();
    return nb::steal(made);
  }
  nb::object of(std::initializer_list<nb::object> values) const;

  PyTypeObject* type_;
};

}  // namespace polyconv

template <>
struct nanobind::detail::type_caster<polyconv::Integer> {
  NB_TYPE_CASTER(polyconv::Integer, const_name("int"))

  bool from_python(handle source, auto, cleanup_list*) noexcept {
    try {
      value = polyconv::from_python(source);
      return true;
    } catch (...) {
      return false;
    }
  }

  static handle from_cpp(const polyconv::Integer& value, rv_policy, cleanup_list*) noexcept {
    try {
      return polyconv::to_python(value).release();
    } catch (...) {
      return PyErr_NoMemory();
    }
  }
};

// Python's Matrix is a StoredMatrix, which is widened for a function that takes a Matrix. That may
// fail where nanobind allows no exception, so the exception waits until the argument is used.
template <>
struct nanobind::detail::type_caster<polyconv::Matrix> {
  using Value = polyconv::Matrix;
  using Stored = make_caster<polyconv::StoredMatrix>;
  static constexpr auto Name = Stored::Name;
  template <class T>
  using Cast = precise_cast_t<T>;

  bool from_python(handle source, auto flags, cleanup_list* cleanup) noexcept {
    Stored caster;
    if (!caster.from_python(source, flags, cleanup)) return false;
    try {
      if (polyconv::StoredMatrix* stored = caster) value = &stored->widened();
    } catch (...) {
      failure = std::current_exception();
    }
    return true;
  }

  static handle from_cpp(Value&& value, rv_policy, cleanup_list* cleanup) noexcept {
    return Stored::from_cpp(polyconv::StoredMatrix(std::move(value)), rv_policy::move, cleanup);
  }

  operator Value*() {
    if (failure) std::rethrow_exception(failure);
    return value;
  }
  operator Value&() { return operator Value*() ? *value : throw next_overload(); }

  Value* value = nullptr;
  std::exception_ptr failure;
};

// nanobind makes room for a list where it may not throw, and so aborts if there is none. This makes
// the room first, and throws once it may.
template <class T>
struct nanobind::detail::type_caster<std::vector<T>> : list_caster<std::vector<T>, T> {
  bool from_python(handle source, auto flags, cleanup_list* cleanup) noexcept {
    const Py_ssize_t size = PySequence_Size(source.ptr());
    if (size < 0) return PyErr_Clear(), false;
    try {
      this->value.reserve(size);
    } catch (...) {
      return has_failed = true;
    }
    return list_caster<std::vector<T>, T>::from_python(source, flags, cleanup);
  }

  template <class>
  bool can_cast() const {
    return !has_failed;
  }
  explicit operator std::vector<T>*() { return &checked(); }
  explicit operator std::vector<T>&() { return checked(); }
  explicit operator std::vector<T>&&() { return std::move(checked()); }

  std::vector<T>& checked() { return has_failed ? throw std::bad_alloc() : this->value; }
  bool has_failed = false;
};
