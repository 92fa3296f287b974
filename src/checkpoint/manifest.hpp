// What a checkpoint and a result both say about the study and how it was run.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "study/study.hpp"

namespace stochres {

/// Of checkpoints and of results.
inline constexpr std::uint32_t format_version = 1;

/// Whether this rank has been asked to stop. It must be cheap and must not communicate: the store shares the answer.
using StopCheck = std::function<bool()>;

/// A whole study is shard 0 of 1.
struct Shard {
  std::size_t index = 0;
  std::size_t count = 1;

  bool operator==(const Shard&) const = default;
  void archive(Archive& io) { io(index, count); }
};

/// One start of the program, as /run shows it. The times of the phases are means over the ranks.
struct LaunchRecord {
  double ranks = 0;
  double tasks = 0;
  double unit_steps = 0;
  double wall_seconds = 0;
  double setup_seconds = 0;
  double compute_seconds = 0;
  double checkpoint_seconds = 0;
  double idle_seconds = 0;
  double write_seconds = 0;
  double peak_bytes = 0;

  void archive(Archive& io) {
    io(ranks, tasks, unit_steps, wall_seconds, setup_seconds, compute_seconds, checkpoint_seconds, idle_seconds,
       write_seconds, peak_bytes);
  }
};

/// What has a say in the numbers besides the deck. A list holds each value that some part of the work has had.
struct Surroundings {
  std::vector<std::string> toolchains;     ///< compilers and libraries
  std::vector<std::string> petsc_options;  ///< empty for a study that does without PETSc

  void add(const Surroundings& other) {
    for (const auto list : {&Surroundings::toolchains, &Surroundings::petsc_options}) {
      for (const std::string& value : other.*list) {
        if (std::ranges::count(this->*list, value) == 0) (this->*list).push_back(value);
      }
    }
  }
  void archive(Archive& io) { io(toolchains, petsc_options); }
};

struct Manifest {
  Source source;
  Shard shard;
  std::string arithmetic;  ///< names the CPUs that give the same bits
  std::vector<LaunchRecord> launches;
  std::uint32_t revision = current_revision;        ///< of the program that wrote it
  std::uint32_t first_revision = current_revision;  ///< as in Settings
  Surroundings surroundings;

  void archive(Archive& io) {
    io(source, shard, arithmetic, launches);
    if (io.is_reading() && io.is_exhausted()) {  // release 1 ends here
      revision = first_revision = 1;
    } else {
      io(revision, first_revision);
    }
    if (!io.is_reading() || !io.is_exhausted()) io(surroundings);
  }
};

}  // namespace stochres
