#include "cli/commands.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <memory>
#include <string>

#include "core/text.hpp"

namespace stochres {
namespace {

std::optional<double> number_in_environment(const char* name) {
  const char* text = std::getenv(name);
  return text == nullptr ? std::nullopt : parse_number(text);
}

/// SLURM before 23.02 does not put the end time into the environment.
std::optional<double> ask_squeue(double job) {
  // For the last task of an array, the job's id is the array's: %A tells its line from those of the other tasks.
  const std::string command = fmt::format("timeout 10 squeue -h -j {:.0f} -o '%A %L' 2>/dev/null", job);
  const std::unique_ptr<FILE, int (*)(FILE*)> output(popen(command.c_str(), "r"), pclose);
  for (std::array<char, 128> line{}; output && std::fgets(line.data(), line.size(), output.get()) != nullptr;) {
    const std::vector<std::string> words = split(trim(line.data()), ' ');
    if (words.size() == 2 && parse_number(words[0]) == job) return parse_duration(words[1]);
  }
  return {};
}

std::optional<double> seconds_to_job_end() {
  if (const auto end = number_in_environment("SLURM_JOB_END_TIME")) {
    return *end - static_cast<double>(std::time(nullptr));
  }
  const auto job = number_in_environment("SLURM_JOB_ID");
  return job ? ask_squeue(*job) : std::nullopt;
}

}  // namespace

std::optional<double> seconds_left_in_job() {
  const std::optional<double> left = seconds_to_job_end();
  if (!left) return {};
  return std::max(0.0, *left - std::clamp(*left / 10, 5.0, 60.0));
}

}  // namespace stochres
