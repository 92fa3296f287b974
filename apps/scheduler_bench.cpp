// The master's limit: the real scheduler on tasks that only wait, so that many ranks fit on few cores.
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <ctime>
#include <thread>

#include "core/stopwatch.hpp"
#include "core/text.hpp"
#include "parallel/scheduler.hpp"

namespace stochres {
namespace {

constexpr std::size_t message_bytes = 256;  ///< about those of a real task and its receipt

class EqualTasks : public Planner {
 public:
  EqualTasks(std::size_t count, double seconds) : left_(count), seconds_(seconds) {}

  std::optional<Task> next(double /*underway*/) override {
    if (left_ == 0) return {};
    --left_;
    return Task{to_bytes(seconds_, Bytes(message_bytes)), seconds_};
  }
  void accept(const Bytes& /*receipt*/) override {}
  bool watch(double /*done*/) override { return true; }

 private:
  std::size_t left_;
  double seconds_;
};

class Waiter : public Worker {
 public:
  void begin(const Bytes& order) override {
    seconds_ = from_bytes<double>(order);
    watch_.lap();
  }
  std::optional<Bytes> advance() override {
    std::this_thread::sleep_for(std::chrono::duration<double>(std::min(1e-3, seconds_ - watch_.seconds())));
    if (watch_.seconds() < seconds_) return {};
    return Bytes(message_bytes);
  }
  [[nodiscard]] double progress() const override { return std::min(1.0, watch_.seconds() / seconds_); }

 private:
  double seconds_ = 0;
  Stopwatch watch_;
};

double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

void measure(const World& world, std::size_t tasks, double seconds) {
  EqualTasks planner(tasks, seconds);
  Waiter waiter;
  world.barrier();
  const Stopwatch watch;
  const double cpu_before = cpu_seconds();
  schedule(world, world.is_master() ? &planner : nullptr, waiter);
  if (!world.is_master()) return;
  const double wall = watch.seconds();
  const auto count = static_cast<double>(tasks);
  fmt::print("ranks,tasks,task_seconds,wall_seconds,tasks_per_second,efficiency,master_cpu_seconds_per_task\n");
  fmt::print("{},{},{},{:.3f},{:.0f},{:.3f},{:.3g}\n", world.size(), tasks, seconds, wall, count / wall,
             count * seconds / world.size() / wall, (cpu_seconds() - cpu_before) / count);
}

}  // namespace
}  // namespace stochres

int main(int argc, char** argv) try {
  using namespace stochres;
  const World world;
  const double tasks = argc == 3 ? parse_number(argv[1]).value_or(0) : 0;
  const double seconds = argc == 3 ? parse_number(argv[2]).value_or(0) : 0;
  if (tasks < 1 || tasks > 1e12 || seconds <= 0) {
    if (world.is_master()) fmt::print(stderr, "usage: mpirun stochres-bench-scheduler TASKS SECONDS_PER_TASK\n");
    return static_cast<int>(Exit::bad_input);
  }
  measure(world, static_cast<std::size_t>(tasks), seconds);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "stochres-bench-scheduler: %s\n", error.what());
  return static_cast<int>(stochres::Exit::failed);
}
