#include "parallel/mailbox.hpp"

#include <climits>

#include "parallel/pause.hpp"
#include "parallel/roll_call.hpp"

namespace stochres {

Mailbox::~Mailbox() {
  const Pause pause;
  for (release_sent(); !outgoing_.empty(); release_sent()) {
    answer_roll_call();
    pause();
  }
}

void Mailbox::check(int code, const char* call) const {
  try {
    check_mpi(code, call);
  } catch (const IoError& error) {
    world_.abort(error.what());
  }
}

// Only the oldest are tested, so that the cost of a message does not grow with the number of ranks.
void Mailbox::release_sent() {
  while (!outgoing_.empty()) {
    int done = 0;
    check(MPI_Test(&outgoing_.front().request, &done, MPI_STATUS_IGNORE), "MPI_Test");
    if (done == 0) return;
    outgoing_.pop_front();
  }
}

void Mailbox::send(int rank, Subject subject, Bytes body) {
  if (body.size() > INT_MAX) world_.abort("a message is larger than 2 GB");
  Outgoing& message = outgoing_.emplace_back(Outgoing{std::move(body)});
  check(MPI_Isend(message.body.data(), static_cast<int>(message.body.size()), MPI_BYTE, rank, static_cast<int>(subject),
                  comm_, &message.request),
        "MPI_Isend");
}

std::optional<Message> Mailbox::receive() {
  release_sent();
  int found = 0;
  MPI_Status status;
  // A probe that finds nothing drives MPI on, and only the next one sees what that brought in.
  for (int requests = 0; requests < 2 && found == 0; ++requests) {
    check(MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, comm_, &found, &status), "MPI_Iprobe");
  }
  if (found == 0) return {};
  int size = 0;
  check(MPI_Get_count(&status, MPI_BYTE, &size), "MPI_Get_count");
  Message message{status.MPI_SOURCE, static_cast<Subject>(status.MPI_TAG), Bytes(size)};
  check(MPI_Recv(message.body.data(), size, MPI_BYTE, message.sender, status.MPI_TAG, comm_, MPI_STATUS_IGNORE),
        "MPI_Recv");
  return message;
}

}  // namespace stochres
