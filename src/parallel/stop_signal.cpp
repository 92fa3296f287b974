#include "parallel/stop_signal.hpp"

#include <atomic>
#include <csignal>

#include "core/error.hpp"

namespace stochres {
namespace {

std::atomic<int> first_signal = 0;  // any of MPI's threads may run the handler

void note_signal(int number) {
  int none = 0;
  first_signal.compare_exchange_strong(none, number);
}

void set_handler(int number, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  if (sigfillset(&action.sa_mask) != 0 || sigaction(number, &action, nullptr) != 0) {
    throw IoError("cannot set a signal handler");
  }
}

}  // namespace

void catch_stop_signals() {
  for (const int number : {SIGUSR1, SIGTERM, SIGINT}) set_handler(number, note_signal);
  // A limit on file size then fails the write as a full disk does, and a closed log does not end the run.
  set_handler(SIGXFSZ, SIG_IGN);
  set_handler(SIGPIPE, SIG_IGN);
}

int stop_signal() { return first_signal; }

std::string signal_name(int number) { return number == SIGUSR1 ? "SIGUSR1" : number == SIGTERM ? "SIGTERM" : "SIGINT"; }

}  // namespace stochres
