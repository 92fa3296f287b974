#include "custom/process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <system_error>

namespace stochres {
namespace {

void check_spawn(int error) {
  if (error != 0) throw std::system_error(error, std::generic_category());
}

template <class Object, int (*init)(Object*), int (*destroy)(Object*)>
struct SpawnSetting {
  SpawnSetting() { check_spawn(init(&object)); }
  ~SpawnSetting() { destroy(&object); }
  SpawnSetting(const SpawnSetting&) = delete;
  SpawnSetting& operator=(const SpawnSetting&) = delete;

  Object object{};
};

/// Unlike fork(), posix_spawn() is safe once MPI has pinned memory.
pid_t spawn(std::vector<std::string>& command, const std::string& log) {
  SpawnSetting<posix_spawn_file_actions_t, posix_spawn_file_actions_init, posix_spawn_file_actions_destroy> files;
  check_spawn(posix_spawn_file_actions_addopen(&files.object, STDIN_FILENO, "/dev/null", O_RDONLY, 0));
  check_spawn(posix_spawn_file_actions_addopen(&files.object, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT, 0600));
  check_spawn(posix_spawn_file_actions_adddup2(&files.object, STDOUT_FILENO, STDERR_FILENO));

  // A batch system warns all processes of a job. The run then stops in good order, which a dead child would spoil.
  SpawnSetting<posix_spawnattr_t, posix_spawnattr_init, posix_spawnattr_destroy> attributes;
  sigset_t warnings;
  sigemptyset(&warnings);
  for (const int number : {SIGUSR1, SIGUSR2, SIGTERM}) sigaddset(&warnings, number);
  check_spawn(posix_spawnattr_setsigmask(&attributes.object, &warnings));
  check_spawn(posix_spawnattr_setflags(&attributes.object, POSIX_SPAWN_SETSIGMASK));

  std::vector<char*> words(command.size() + 1);
  for (std::size_t i = 0; i < command.size(); ++i) words[i] = command[i].data();
  pid_t child = 0;
  check_spawn(posix_spawnp(&child, words.front(), &files.object, &attributes.object, words.data(), environ));
  return child;
}

}  // namespace

std::string run_process(std::vector<std::string> command, const std::string& log) {
  int status = 0;
  try {
    const pid_t child = spawn(command, log);
    while (waitpid(child, &status, 0) < 0) check_spawn(errno == EINTR ? 0 : errno);
  } catch (const std::system_error& error) {
    return "cannot be run: " + error.code().message();
  }
  if (WIFSIGNALED(status)) return fmt::format("was ended by signal {}", WTERMSIG(status));
  return WEXITSTATUS(status) == 0 ? "" : fmt::format("exited with status {}", WEXITSTATUS(status));
}

}  // namespace stochres
