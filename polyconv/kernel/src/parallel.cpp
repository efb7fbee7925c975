#include "parallel.h"

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "interrupt.h"

namespace polyconv {
namespace {

struct Cancelled {};

class Team {
 public:
  Team(std::size_t count, const Task& task) : count_(count), task_(task) {}

  void run(std::size_t threads) {
    std::vector<std::thread> helpers;
    attempt([&] {
      try {
        while (helpers.size() + 1 < threads)
          helpers.emplace_back(&Team::help, this, helpers.size() + 1);
      } catch (const std::system_error&) {
        // The threads that did start share the work.
      }
      check_watch();
      drain(0);
      while (!all_done(helpers.size())) check_watch();
    });
    for (std::thread& helper : helpers) helper.join();
    if (error_) std::rethrow_exception(error_);
  }

 private:
  struct HelperWatch : Watch {
    explicit HelperWatch(const std::atomic<bool>& flag) : failed(flag) {}
    void check() override {
      if (failed) throw Cancelled();
    }
    const std::atomic<bool>& failed;
  };

  template <class Action>
  void attempt(Action action) {
    try {
      action();
    } catch (...) {
      if (!failed_.exchange(true)) error_ = std::current_exception();
    }
  }

  void drain(std::size_t worker) {
    for (std::size_t i; !failed_ && (i = next_++) < count_;) task_(i, worker);
  }

  void help(std::size_t worker) {
    HelperWatch watch(failed_);
    attempt([&] { drain(worker); });
    std::lock_guard lock(mutex_);
    ++finished_;
    changed_.notify_one();
  }

  bool all_done(std::size_t helpers) {
    std::unique_lock lock(mutex_);
    const auto pause = std::chrono::milliseconds(20);
    return changed_.wait_for(lock, pause, [&] { return finished_ == helpers; });
  }

  const std::size_t count_;
  const Task& task_;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<bool> failed_ = false;
  std::exception_ptr error_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t finished_ = 0;
};

}  // namespace

void run_tasks(int threads, std::size_t count, const Task& task) {
  if (threads > 1 && count > 1) return Team(count, task).run(std::min<std::size_t>(threads, count));
  for (std::size_t i = 0; i < count; ++i) task(i, 0);
}

}  // namespace polyconv
