// Messages between ranks. Neither sending nor receiving waits for the other side to turn up.
#pragma once

#include <list>
#include <optional>

#include "parallel/world.hpp"

namespace stochres {

enum class Subject : int {
  // From a worker:
  want,      ///< it has room for a task
  progress,  ///< how much of its current task is done
  receipt,   ///< its current task is complete
  halt,      ///< it got a signal or failed
  bye,       ///< its last message
  // From the master:
  task,
  end,  ///< its last message
  // In a roll call, which ends with bye:
  alive,
  slow,  ///< it begins a call that may take long
};

struct Message {
  int sender = 0;
  Subject subject = Subject::want;
  Bytes body;
};

/// Messages from one sender arrive in order. A failure of MPI ends all ranks, since they could not be told.
class Mailbox {
 public:
  explicit Mailbox(const World& world) : Mailbox(world, world.comm()) {}
  Mailbox(const World& world, MPI_Comm comm) : world_(world), comm_(comm) {}
  /// Waits until all that was sent has left.
  ~Mailbox();
  Mailbox(const Mailbox&) = delete;
  Mailbox& operator=(const Mailbox&) = delete;

  void send(int rank, Subject subject, Bytes body = {});
  std::optional<Message> receive();
  [[nodiscard]] bool has_sent_all() const { return outgoing_.empty(); }

 private:
  struct Outgoing {
    Bytes body;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  void check(int code, const char* call) const;
  void release_sent();

  const World& world_;
  MPI_Comm comm_;
  std::list<Outgoing> outgoing_;
};

}  // namespace stochres
