#include "python/python.h"

#include <thread>

namespace polyconv {
namespace {

constexpr std::chrono::milliseconds kBetweenSignalChecks(50);

nb::object checked(PyObject* object) {
  if (!object) throw nb::python_error();
  return nb::steal(object);
}

// For code that may wait for the GIL. There, an exiting interpreter ends a daemon thread by
// unwinding it, which must not reach our destructors or nanobind.
template <class Action>
auto parking_at_exit(Action action) {
  try {
    return action();
  } catch (...) {
    for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
  }
}

// False if Python raised. It holds only raw references, since it may be unwound without the GIL.
bool run_checks(std::size_t bytes) {
  if (!bytes && PyErr_CheckSignals()) return false;
  PyObject* const function = PyObject_CallMethod(watcher().ptr(), "get", nullptr);
  if (!function) return false;
  PyObject* const result =
      function == Py_None ? Py_NewRef(Py_None)
                          : PyObject_CallFunction(function, "n", static_cast<Py_ssize_t>(bytes));
  Py_DECREF(function);
  Py_XDECREF(result);
  return result != nullptr;
}

}  // namespace

// The stable ABI has no functions for context variables.
nb::handle watcher() {
  static const nb::handle variable =
      nb::module_::import_("contextvars")
          .attr("ContextVar")("watcher", nb::arg("default") = nb::none())
          .release();
  return variable;
}

void PythonWatch::check() {
  if (!released_ || std::chrono::steady_clock::now() >= due_) check_room(0);
}

void PythonWatch::check_room(std::size_t bytes) {
  acquire();
  {
    // Python finds the thread as it left it, and may call the kernel again.
    const Unwatched unwatched;
    floats_.restore();
    const bool may_go_on = parking_at_exit([=] { return run_checks(bytes); });
    floats_.secure();
    if (!may_go_on) throw nb::python_error();
  }
  released_ = PyEval_SaveThread();
  if (!bytes) due_ = std::chrono::steady_clock::now() + kBetweenSignalChecks;
}

void PythonWatch::acquire() {
  if (released_) parking_at_exit([&] { PyEval_RestoreThread(std::exchange(released_, nullptr)); });
}

std::vector<const Matrix*> widened(const std::vector<StoredMatrix*>& matrices) {
  std::vector<const Matrix*> wide;
  for (StoredMatrix* matrix : matrices) wide.push_back(matrix ? &matrix->widened() : nullptr);
  return wide;
}

// Wide values cross as hexadecimal text, which takes linear time and has no limit on digits.
Integer from_python(nb::handle integer) {
  if (!PyLong_Check(integer.ptr())) throw nb::type_error("matrix entries must be integers");
  int overflow;
  const std::int64_t small = PyLong_AsLongLongAndOverflow(integer.ptr(), &overflow);
  if (!overflow) return small;
  Scratch value;
  mpz_set_str(value, nb::str(checked(PyNumber_ToBase(integer.ptr(), 16))).c_str(), 0);
  return Integer(static_cast<mpz_ptr>(value));
}

nb::object to_python(const Integer& value) {
  if (value.is_small()) return checked(PyLong_FromLongLong(value.small()));
  std::string text(16 * value.limbs() + 2, '\0');
  return checked(
      PyLong_FromString(mpz_get_str(text.data(), 16, Integer::View(value)), nullptr, 16));
}

nb::object tuple_from(Row row) {
  const nb::object tuple = checked(PyTuple_New(row.size()));
  for (std::size_t j = 0; j < row.size(); ++j)
    PyTuple_SetItem(tuple.ptr(), j, to_python(row[j]).release().ptr());
  return tuple;
}

NamedTuple::NamedTuple(nb::module_ module, const char* name,
                       std::initializer_list<const char*> fields) {
  std::vector<PyStructSequence_Field> list;
  for (const char* field : fields) list.push_back({field, nullptr});
  list.push_back({});
  // Python 3.10 keeps a pointer into the full name, so neither it nor the type is ever freed.
  const nb::str full_name = nb::str("{}.{}").format(module.attr("__name__"), name);
  full_name.inc_ref();
  PyStructSequence_Desc layout{full_name.c_str(), nullptr, list.data(), int(fields.size())};
  type_ = PyStructSequence_NewType(&layout);
  if (!type_) throw nb::python_error();
  module.attr(name) = nb::handle(type_);
}

nb::object NamedTuple::of(std::initializer_list<nb::object> values) const {
  const nb::object tuple = checked(PyStructSequence_New(type_));
  Py_ssize_t at = 0;
  for (const nb::object& value : values)
    PyStructSequence_SetItem(tuple.ptr(), at++, value.inc_ref().ptr());
  return tuple;
}

}  // namespace polyconv
