
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <iostream>
#include <thread>

#include "cli/commands.hpp"
#include "core/text.hpp"
#include "run/progress.hpp"
#include "run/shard_points.hpp"
#include "run/version.hpp"

namespace stochres {
namespace {

/// Takes what follows `--` off the arguments of `run` or `check`, and leaves it where PETSc looks for options. Returns
/// whether there was any.
bool set_petsc_options_aside(std::vector<std::string>& arguments) {
  const auto mark = std::ranges::find(arguments, "--");
  if (mark == arguments.end()) return false;
  // In `check -- DECK`, the mark only ends the options.
  const bool is_check = arguments.front() == "check" && mark + 1 != arguments.end() && (mark + 1)->starts_with('-') &&
                        mark != arguments.begin() + 1;
  if (arguments.front() != "run" && !is_check) return false;
  std::vector<std::string> options;
  if (const char* earlier = std::getenv("PETSC_OPTIONS")) options.emplace_back(earlier);
  std::transform(mark + 1, arguments.end(), std::back_inserter(options),
                 [](const std::string& word) { return word.find(' ') == std::string::npos ? word : '"' + word + '"'; });
  if (setenv("PETSC_OPTIONS", join(options, " ").c_str(), 1) != 0) throw IoError("cannot set PETSC_OPTIONS");
  arguments.erase(mark, arguments.end());
  return true;
}

void add_duration(CLI::App& command, const std::string& name, double& seconds, const std::string& help) {
  const auto read = [name, &seconds](const std::string& text) {
    seconds = parse_duration(text).value_or(0);
    if (seconds > 0) return;
    throw InputError(fmt::format("{}: '{}' is no positive time such as 90s, 15m, 2h or hh:mm:ss", name, text));
  };
  command.add_option_function<std::string>(name, read, help)->type_name("TIME");
}

class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag(
        "--version", [] { return std::string(trim(version_text())); }, "Print the version and exit");
    app_.require_subcommand(0, 1);
    app_.footer("Exit status: 0 finished; 1 failed; 2 bad input; 3 some points diverged; 75 stopped, run it again");
    add_run();
    add_merge();
    add_check();
    add_converge();
    add_peek();
    add_readers();
  }

  Exit execute(std::vector<std::string> arguments) {
    has_petsc_options_ = set_petsc_options_aside(arguments);
    refuse_unknown_command(arguments);
    std::ranges::reverse(arguments);  // CLI11 takes them from the back
    try {
      app_.parse(arguments);
    } catch (const CLI::Success& request) {
      app_.exit(request);
    } catch (const CLI::ParseError& error) {
      throw InputError(fmt::format("{}\nRun with --help for the options.", error.what()));
    }
    return status_;
  }

 private:
  void refuse_unknown_command(const std::vector<std::string>& arguments) {
    std::vector<std::string> names;
    for (const CLI::App* command : app_.get_subcommands({})) names.push_back(command->get_name());
    if (arguments.empty() || arguments.front() == "--") {
      throw InputError(fmt::format("a command is needed: {}\nRun with --help for more.", join(names)));
    }
    const std::string& first = arguments.front();
    if (first.starts_with('-') || std::ranges::find(names, first) != names.end()) return;
    throw InputError(fmt::format("unknown command '{}'; {}", first, suggestion(first, names)));
  }

  void add_deck(CLI::App& command) {
    command.add_option("DECK", deck_.path, "The study, in YAML; - for standard input")->required()->type_name("");
    command.add_option("--set", deck_.overrides, "Override a key, as in model.D=0.01; the value is YAML (repeatable)")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
  }

  CLI::Option* add_output(CLI::App& command, const std::string& help) {
    CLI::Option* output = command.add_option("-o,--output", request_.output, help)->type_name("FILE");
    output->check([](const std::string& path) { return path.empty() ? "the name is empty" : ""; });
    command.add_flag("--overwrite", request_.overwrite, "Replace whatever the output holds, once the new one is whole");
    command.add_flag("-q,--quiet", request_.quiet, "Print no progress and no timings");
    return output;
  }

  void add_run_options(CLI::App& run) {
    add_deck(run);
    add_output(run, "The result (default: the deck's name with .h5, in the current folder)");
    add_duration(run, "--walltime", request_.walltime, "Stop with a checkpoint after 90s, 15m, 2h or hh:mm:ss");
    add_duration(run, "--checkpoint-every", request_.checkpoint_every,
                 fmt::format("Save trials in flight this often (default: {}m)", request_.checkpoint_every / 60));
    const auto read_shard = [this](const std::string& text) { request_.shard = parse_shard(text); };
    run.add_option_function<std::string>("--shard", read_shard, "Run part I of COUNT, from 0, for `stochres merge`")
        ->type_name("I/COUNT");
    run.add_flag("--spread-first", request_.spreads_first, "Compute a few trials at every point before the rest");
    run.footer("Options for PETSc follow --");
  }

  void add_run() {
    CLI::App& run = *app_.add_subcommand("run", "Run a study; the same command again resumes it");
    add_run_options(run);
    run.callback([this] { status_ = run_command(deck_, request_); });
  }

  void add_check() {
    CLI::App& check = *app_.add_subcommand(
        "check",
        "Check a deck, and print it resolved with estimates of its cost; with an option of run, check its output too");
    add_run_options(check);
    check.callback([this, &check] {
      const bool are_given =
          has_petsc_options_ || std::ranges::any_of(check.get_options(), [](const CLI::Option* option) {
            return option->count() > 0 && option->get_name() != "DECK" && option->get_name() != "--set";
          });
      check_command(deck_, {request_, are_given, has_petsc_options_}, std::cout);
    });
  }

  void add_converge() {
    CLI::App& converge = *app_.add_subcommand(
        "converge", "Find the cheapest step, method and precision whose bias stays within the study's errors");
    add_deck(converge);
    add_duration(converge, "--budget", budget_,
                 "The core time that the pilot may take (default: a seventh of the study)");
    converge.add_flag("-q,--quiet", request_.quiet, "Print no progress");
    converge.footer("The last line holds the options for run. Exit status 3: no sound choice was found");
    converge.callback([this] { status_ = converge_command(deck_, budget_, request_.quiet); });
  }

  void add_peek() {
    CLI::App& peek = *app_.add_subcommand("peek", "Write the result of an unfinished study as it stands");
    peek.add_option("FILE", file_, "The output of a running or stopped study")->required()->type_name("");
    peek.add_option("-o,--output", request_.output, "The partial result (default: FILE with .partial.h5)")
        ->type_name("OUT");
    peek.footer("");
    peek.callback([this] { status_ = peek_command(file_, request_.output); });
  }

  void add_merge() {
    CLI::App& merge = *app_.add_subcommand("merge", "Join the shards of a job array");
    merge.add_option("PART", request_.shards, "The result of each shard")->required()->type_name("");
    add_output(merge, "The result")->required();
    merge.footer("");
    merge.callback([this] { status_ = merge_command(request_); });
  }

  void add_readers() {
    const auto add = [this](const std::string& name, const std::string& help, std::function<void()> action) {
      return app_.add_subcommand(name, help)->footer("")->callback(std::move(action));
    };
    add("status", "Show how far a study is", [this] { status_command(file_, std::cout); })
        ->add_option("FILE", file_, "The result, finished or not")
        ->required()
        ->type_name("");
    CLI::App& table = *add("table", "Print a result as CSV", [this] { table_command(file_, group_, std::cout); });
    table.add_option("FILE", file_, "The result")->required()->type_name("");
    table.add_option("--group", group_, "A table other than the root, such as records/events")->type_name("NAME");
    add("list", "Describe models, networks, stimuli and measures", [this] { list_command(type_, std::cout); })
        ->add_option("TYPE", type_, "One type, or one kind such as models (default: all)")
        ->type_name("");
  }

  CLI::App app_{"Noise in excitable systems, on clusters", "stochres"};
  DeckArguments deck_;
  Request request_;
  std::string file_;
  std::string group_;
  std::string type_;
  double budget_ = 0;
  bool has_petsc_options_ = false;
  Exit status_ = Exit::finished;
};

}  // namespace

Exit run_command_line(std::vector<std::string> arguments) {
  try {
    const Exit status = CommandLine().execute(std::move(arguments));
    if (!std::cout.flush()) throw IoError("cannot write to standard output");
    return status;
  } catch (...) {
    const auto [message, status] = current_failure();
    // Under a launcher every rank has the same bad command line, and rank 0 reports it. The others must not exit first,
    // since the launcher then ends them all.
    if (status != Exit::bad_input || launcher_rank().value_or(0) == 0) {
      say("error: " + message);
    } else {
      std::this_thread::sleep_for(std::chrono::seconds(3));
    }
    return status;
  }
}

}  // namespace stochres
