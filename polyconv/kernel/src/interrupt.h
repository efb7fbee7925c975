// Long loops stay interruptible by reporting their work.
#pragma once

#include <cstddef>

namespace polyconv {

// While one exists, its thread calls `check` about every 0.1 ms of reported work.
// `check` ends the computation by throwing.
class Watch {
 public:
  Watch();
  Watch(const Watch&) = delete;
  virtual ~Watch();
  virtual void check() = 0;

 private:
  Watch* outer_;
};

// Reports work, in rough units of one multiplication of machine words.
void spend(std::size_t work);

// Runs this thread's check at once.
void check_watch();

}  // namespace polyconv
