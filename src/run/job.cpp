#include "run/job.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <memory>
#include <string>

#include "core/options.hpp"
#include "core/text.hpp"

namespace stochres {
namespace {

std::optional<double> number_in_environment(const char* name) {
  const char* text = std::getenv(name);
  return text == nullptr ? std::nullopt : parse_number(text);
}

/// Infinity for a job without a limit, and nothing if SLURM does not answer.
std::optional<double> ask_squeue(double job) {
  // A user's SQUEUE_PARTITION and the like would hide the job.
  constexpr const char* drop_filters = R"(unset SQUEUE_ALL $(env | sed -n 's/^\(SQUEUE_[A-Z_]*\)=.*/\1/p'))";
  // For the last task of an array, the job's id is the array's: %A tells its line from those of the other tasks.
  const std::string command =
      fmt::format("{}; timeout 10 squeue -h -j {:.0f} -o '%A %L' 2>/dev/null", drop_filters, job);
  const std::unique_ptr<FILE, int (*)(FILE*)> output(popen(command.c_str(), "r"), pclose);
  for (std::array<char, 128> line{}; output && std::fgets(line.data(), line.size(), output.get()) != nullptr;) {
    const std::vector<std::string> words = split(trim(line.data()), ' ');
    if (words.size() == 2 && parse_number(words[0]) == job) return parse_duration(words[1]).value_or(infinity);
  }
  return {};
}

/// The environment comes second: its end time may be that of the job that submitted this one, or from before the limit
/// was raised.
std::optional<double> seconds_to_job_end() {
  if (const auto job = number_in_environment("SLURM_JOB_ID")) {
    if (const std::optional<double> left = ask_squeue(*job)) return left;
  }
  const double left = number_in_environment("SLURM_JOB_END_TIME").value_or(0) - static_cast<double>(std::time(nullptr));
  return left > 0 ? std::optional(left) : std::nullopt;
}

}  // namespace

std::optional<double> seconds_left_in_job() {
  const std::optional<double> left = seconds_to_job_end();
  if (!left || *left == infinity) return {};
  return std::max(0.0, *left - std::clamp(*left / 10, 5.0, 60.0));
}

std::size_t cpus_of_job() {
  const char* text = std::getenv("SLURM_JOB_CPUS_PER_NODE");  // such as "72(x2),36"
  double cpus = 0;
  for (const std::string& part : split(text != nullptr ? text : "", ',')) {
    const std::size_t mark = part.find("(x");
    const std::string nodes = mark == std::string::npos ? "1" : part.substr(mark + 2, part.find(')') - mark - 2);
    cpus += parse_number(part.substr(0, mark)).value_or(0) * parse_number(nodes).value_or(0);
  }
  return static_cast<std::size_t>(std::clamp(cpus, 0.0, 1e9));
}

}  // namespace stochres
