#include "parallel/world.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstdlib>
#include <new>

#include "core/options.hpp"
#include "core/text.hpp"
#include "parallel/pause.hpp"
#include "parallel/roll_call.hpp"

namespace stochres {
namespace {

constexpr std::size_t largest_piece = std::size_t{1} << 27U;  ///< elements of one call: MPI counts them in an int

constexpr double failure_patience = 10;  ///< seconds

/// Starts a nonblocking call, and sleeps until it is complete (true) or the time is up.
template <class Start>
bool complete(const char* call, Start start, double seconds = infinity) {
  MPI_Request request = MPI_REQUEST_NULL;
  check_mpi(start(&request), call);
  const Stopwatch watch;
  for (const Pause pause; watch.seconds() < seconds; pause()) {
    int done = 0;
    check_mpi(MPI_Test(&request, &done, MPI_STATUS_IGNORE), call);
    if (done != 0) return true;
    answer_roll_call();
  }
  return false;
}

std::optional<int> first_variable(std::initializer_list<const char*> names) {
  for (const char* name : names) {
    if (const char* text = std::getenv(name)) return static_cast<int>(parse_number(text).value_or(0));
  }
  return {};
}

/// Without a launcher, Open MPI spends 0.4 s on a daemon and on networks that one rank does not need.
void shorten_lone_start() {
  if (launcher_rank() || std::getenv("SLURM_STEP_ID") != nullptr) return;
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  // Lone ranks would all share one session folder, and one that ends would remove it from under one that starts.
  setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "self", 0);
  setenv("HWLOC_COMPONENTS", "-gl", 0);
}

struct Failure {
  enum class Kind : std::int8_t { none, input, io, numerical, other };
  Kind kind = Kind::none;
  std::string message;

  void archive(Archive& io) { io(kind, message); }

  [[noreturn]] void raise() const {
    switch (kind) {
      case Kind::input: throw InputError(message);
      case Kind::io: throw IoError(message);
      case Kind::numerical: throw NumericalError(message);
      default: throw std::runtime_error(message);
    }
  }
};

Failure attempt(const std::function<void()>& action) {
  try {
    action();
    return {};
  } catch (const InputError& error) {
    return {Failure::Kind::input, error.what()};
  } catch (const IoError& error) {
    return {Failure::Kind::io, error.what()};
  } catch (const NumericalError& error) {
    return {Failure::Kind::numerical, error.what()};
  } catch (const std::bad_alloc&) {
    return {Failure::Kind::other, "out of memory"};
  } catch (const std::exception& error) {
    return {Failure::Kind::other, error.what()};
  }
}

}  // namespace

void check_mpi(int code, const char* call) {
  if (code == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  const bool is_known = MPI_Error_string(code, text.data(), &length) == MPI_SUCCESS;
  throw IoError(fmt::format("{} failed: {}", call, is_known ? text.data() : std::to_string(code)));
}

std::optional<int> launcher_rank() { return first_variable({"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"}); }

std::optional<int> launcher_size() { return first_variable({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}); }

std::string host_name() {
  std::array<char, 256> name{};
  return gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "an unknown host";
}

std::string mpi_version() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  check_mpi(MPI_Get_library_version(text.data(), &length), "MPI_Get_library_version");
  std::string version = text.data();
  version.resize(std::min(version.size(), version.find_first_of(",\n")));
  // MPICH and its kin say "MPICH Version:", and a tab.
  if (const std::size_t colon = version.find(':'); colon != std::string::npos) {
    version = fmt::format("{} {}", version.substr(0, version.find(' ')), trim(version.substr(colon + 1)));
  }
  return std::string(trim(version));
}

World::World() {
  shorten_lone_start();
  check_mpi(MPI_Init(nullptr, nullptr), "MPI_Init");
  check_mpi(MPI_Comm_set_errhandler(comm_, MPI_ERRORS_RETURN), "MPI_Comm_set_errhandler");
  check_mpi(MPI_Comm_rank(comm_, &rank_), "MPI_Comm_rank");
  check_mpi(MPI_Comm_size(comm_, &size_), "MPI_Comm_size");
  failures_ = duplicate();
}

MPI_Comm World::duplicate() const {
  MPI_Comm copy = MPI_COMM_NULL;
  complete("MPI_Comm_idup", [&](MPI_Request* request) { return MPI_Comm_idup(comm_, &copy, request); });
  return copy;
}

World::~World() {
  if (MPI_Finalize() != MPI_SUCCESS) std::fputs("stochres: MPI_Finalize failed\n", stderr);
}

void World::abort(const std::string& message) const {
  fmt::print(stderr, "stochres: error on rank {}: {}\n", rank_, message);
  end_all(Exit::failed);
}

void World::end_all(Exit status) const {
  MPI_Abort(comm_, static_cast<int>(status));
  std::_Exit(static_cast<int>(status));
}

void World::agree_on_failure(const std::string& message) const {
  const auto meet = [&](MPI_Request* request) { return MPI_Ibarrier(failures_, request); };
  if (!complete("MPI_Ibarrier", meet, failure_patience)) abort(message);
}

void World::barrier() const {
  complete("MPI_Ibarrier", [&](MPI_Request* request) { return MPI_Ibarrier(comm_, request); });
}

Bytes World::broadcast(Bytes bytes, int root) const {
  const auto spread = [&](void* data, std::size_t size) {
    complete("MPI_Ibcast", [&](MPI_Request* request) {
      return MPI_Ibcast(data, static_cast<int>(size), MPI_BYTE, root, comm_, request);
    });
  };
  std::uint64_t size = bytes.size();
  spread(&size, sizeof size);
  bytes.resize(size);
  for (std::size_t at = 0; at < size; at += largest_piece) {
    spread(bytes.data() + at, std::min(largest_piece, size - at));
  }
  return bytes;
}

std::vector<Bytes> World::gather(const Bytes& bytes) const {
  if (sum_of<std::uint64_t>(bytes.size()) > INT_MAX) throw IoError("more than 2 GB would have to go to one rank");
  const int size = static_cast<int>(bytes.size());
  std::vector<int> sizes(is_master() ? size_ : 0);
  complete("MPI_Igather", [&](MPI_Request* request) {
    return MPI_Igather(&size, 1, MPI_INT, sizes.data(), 1, MPI_INT, 0, comm_, request);
  });
  std::vector<int> offsets{0};
  for (const int each : sizes) offsets.push_back(offsets.back() + each);
  Bytes all(offsets.back());
  complete("MPI_Igatherv", [&](MPI_Request* request) {
    return MPI_Igatherv(bytes.data(), size, MPI_BYTE, all.data(), sizes.data(), offsets.data(), MPI_BYTE, 0, comm_,
                        request);
  });
  std::vector<Bytes> parts;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    parts.emplace_back(all.begin() + offsets[i], all.begin() + offsets[i + 1]);
  }
  return parts;
}

void World::reduce(void* values, std::size_t count, MPI_Datatype type, MPI_Op operation) const {
  auto* words = static_cast<std::uint64_t*>(values);  // both kinds of number have 8 bytes
  for (std::size_t at = 0; at < count; at += largest_piece) {
    const int size = static_cast<int>(std::min(largest_piece, count - at));
    complete("MPI_Iallreduce", [&](MPI_Request* request) {
      return MPI_Iallreduce(MPI_IN_PLACE, words + at, size, type, operation, comm_, request);
    });
  }
}

void World::sum(std::span<double> values) const { reduce(values.data(), values.size(), MPI_DOUBLE, MPI_SUM); }
void World::sum(std::span<std::uint64_t> values) const { reduce(values.data(), values.size(), MPI_UINT64_T, MPI_SUM); }
void World::max(std::span<double> values) const { reduce(values.data(), values.size(), MPI_DOUBLE, MPI_MAX); }
void World::max(std::span<std::uint64_t> values) const { reduce(values.data(), values.size(), MPI_UINT64_T, MPI_MAX); }

void World::together(const std::function<void()>& action) const {
  const Failure failure = attempt(action);
  const auto from_end = max_of<std::uint64_t>(failure.kind == Failure::Kind::none ? 0 : size_ - rank_);
  if (from_end == 0) return;
  from_bytes<Failure>(broadcast(to_bytes(failure), size_ - static_cast<int>(from_end))).raise();
}

}  // namespace stochres
