// The ranks of one launch. MPI's blocking calls spin, so every wait here sleeps instead.
#pragma once

#include <mpi.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/archive.hpp"

namespace stochres {

/// Throws IoError unless `code` is MPI_SUCCESS.
void check_mpi(int code, const char* call);

/// The rank that mpirun or srun gave this process, if one of them started it. It needs no World.
std::optional<int> launcher_rank();

/// How many ranks it started.
std::optional<int> launcher_size();

std::string host_name();

/// The name and version of the MPI library. It needs no World.
std::string mpi_version();

/// Every method from barrier() on is collective: all ranks call it, in the same order.
class World {
 public:
  /// Starts MPI. A process can do so once only.
  World();
  ~World();
  World(const World&) = delete;
  World& operator=(const World&) = delete;

  [[nodiscard]] MPI_Comm comm() const { return comm_; }
  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] bool is_master() const { return rank_ == 0; }
  /// Ends all ranks at once, for a fault after which they can no longer agree.
  [[noreturn]] void abort(const std::string& message) const;
  [[noreturn]] void end_all(Exit status) const;
  /// For a rank that has caught an error. Returns once all ranks have; if they do not come, it aborts.
  void agree_on_failure(const std::string& message) const;

  void barrier() const;
  /// For messages that must not meet those of comm(). MPI frees it at its end.
  [[nodiscard]] MPI_Comm duplicate() const;
  /// The bytes of rank `root`, on every rank.
  [[nodiscard]] Bytes broadcast(Bytes bytes, int root = 0) const;
  /// The bytes of each rank on rank 0, and nothing on the others.
  [[nodiscard]] std::vector<Bytes> gather(const Bytes& bytes) const;

  /// These replace each element by its sum or maximum over the ranks, on every rank.
  void sum(std::span<double> values) const;
  void sum(std::span<std::uint64_t> values) const;
  void max(std::span<double> values) const;
  void max(std::span<std::uint64_t> values) const;

  template <class Number>
  [[nodiscard]] Number sum_of(Number value) const {
    sum(std::span(&value, 1));
    return value;
  }
  template <class Number>
  [[nodiscard]] Number max_of(Number value) const {
    max(std::span(&value, 1));
    return value;
  }
  [[nodiscard]] bool any(bool value) const { return max_of<std::uint64_t>(value ? 1 : 0) != 0; }

  /// Runs `action` on every rank. If it throws on any, every rank throws the kind of error and the message of the
  /// lowest such rank. A collective call within `action` must not come after anything that can throw on one rank only.
  void together(const std::function<void()>& action) const;

  /// Runs `make` on rank 0 alone, and gives every rank its value or its error.
  template <class Make>
  auto from_master(Make make) const {
    Bytes bytes;
    together([&] {
      if (is_master()) bytes = to_bytes(make());
    });
    return from_bytes<decltype(make())>(broadcast(std::move(bytes)));
  }

 private:
  void reduce(void* values, std::size_t count, MPI_Datatype type, MPI_Op operation) const;

  MPI_Comm comm_ = MPI_COMM_WORLD;
  MPI_Comm failures_ = MPI_COMM_NULL;  ///< apart, since the other ranks may be in any collective call
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace stochres
