// The commands of the program. Only `run` and `merge` start MPI.
#pragma once

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "core/error.hpp"
#include "run/request.hpp"

namespace stochres {

struct DeckArguments {
  std::string path;
  std::vector<std::string> overrides;  ///< KEY=VALUE
};

/// An empty output stands for the default name. These two report their own errors, once for all ranks.
Exit run_command(const DeckArguments& deck, Request request);
Exit merge_command(const Request& request);

void check_command(const DeckArguments& deck, std::ostream& out);
void status_command(const std::string& output, std::ostream& out);
void table_command(const std::string& path, const std::string& group, std::ostream& out);
/// An empty name lists every type.
void list_command(const std::string& name, std::ostream& out);

/// Call it while handling an exception: the message and the exit status that it stands for.
std::pair<std::string, Exit> current_failure();

/// The seconds for which this process may still compute in its SLURM job: up to the job's end, less a margin for the
/// checkpoint. None outside SLURM, or in a job without a limit.
std::optional<double> seconds_left_in_job();

/// The whole program, errors included. `arguments` come after its name.
Exit run_command_line(std::vector<std::string> arguments);

}  // namespace stochres
