#include "run/timings.hpp"

#include <fmt/format.h>

#include <array>
#include <fstream>

#include "core/text.hpp"

namespace stochres {
namespace {

struct Phase {
  const char* name;
  double LaunchRecord::*seconds;
};

constexpr std::array phases{Phase{"set-up", &LaunchRecord::setup_seconds},
                            Phase{"compute", &LaunchRecord::compute_seconds},
                            Phase{"checkpoint", &LaunchRecord::checkpoint_seconds},
                            Phase{"idle", &LaunchRecord::idle_seconds}, Phase{"write", &LaunchRecord::write_seconds}};

/// getrusage would count the memory of the process that started this one.
double peak_resident_bytes() {
  std::ifstream status("/proc/self/status");
  double kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:" && status >> kibibytes) break;
  }
  return 1024 * kibibytes;
}

}  // namespace

void PhaseTimer::turn_to(double LaunchRecord::*phase) {
  own_.*current_ += phase_.lap();
  current_ = phase;
}

void PhaseTimer::add_work(const WorkTotals& totals, double checkpoint_seconds, double unit_steps) {
  own_.tasks += static_cast<double>(totals.tasks);
  own_.unit_steps += unit_steps;
  own_.checkpoint_seconds += checkpoint_seconds;
  own_.compute_seconds += totals.busy_seconds - checkpoint_seconds;
  own_.idle_seconds -= totals.busy_seconds;
}

LaunchRecord PhaseTimer::combine(const World& world) {
  turn_to(current_);
  LaunchRecord all{.ranks = static_cast<double>(world.size()),
                   .tasks = world.sum_of(own_.tasks),
                   .unit_steps = world.sum_of(own_.unit_steps),
                   .peak_bytes = world.max_of(peak_resident_bytes())};
  for (const Phase& phase : phases) {
    all.*phase.seconds = world.sum_of(own_.*phase.seconds) / all.ranks;
    all.wall_seconds += all.*phase.seconds;
  }
  return all;
}

std::string timing_table(const LaunchRecord& launch) {
  std::string text = fmt::format("  {:<12}{:>10}{:>8}\n", "phase", "time", "share");
  const auto add_row = [&](const char* name, double seconds) {
    text += fmt::format("  {:<12}{:>10}{:>7.1f}%\n", name, duration_text(seconds), 100 * seconds / launch.wall_seconds);
  };
  for (const Phase& phase : phases) add_row(phase.name, launch.*phase.seconds);
  add_row("total", launch.wall_seconds);
  text += fmt::format("  {} on {}, at most {} on each\n", count_text(static_cast<std::size_t>(launch.tasks), "task"),
                      count_text(static_cast<std::size_t>(launch.ranks), "rank"), size_text(launch.peak_bytes));
  if (launch.unit_steps > 0) {
    text += fmt::format("  {:.3g} unit-steps per second; {:.3g} ns of computing for each\n",
                        launch.unit_steps / launch.wall_seconds,
                        1e9 * launch.compute_seconds * launch.ranks / launch.unit_steps);
  }
  return text;
}

}  // namespace stochres
