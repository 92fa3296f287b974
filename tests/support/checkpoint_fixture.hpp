#pragma once

#include <gmock/gmock.h>
#include <sys/resource.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>

#include "checkpoint/checkpoint.hpp"
#include "parallel/sharing.hpp"

namespace stochres {

inline const World& test_world() {
  static const World world;
  return world;
}

inline bool never() { return false; }

inline std::string contents_of(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

inline void set_contents(const std::string& path, const std::string& bytes) {
  std::ofstream(path, std::ios::binary) << bytes;
}

template <class Error>
auto fails_with(const std::string& words) {
  return testing::ThrowsMessage<Error>(testing::HasSubstr(words));
}

/// Makes writes fail beyond a size, as on a full disk.
class SizeLimit {
 public:
  explicit SizeLimit(rlim_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    EXPECT_EQ(getrlimit(RLIMIT_FSIZE, &before_), 0);
    const rlimit limit{bytes, before_.rlim_max};
    EXPECT_EQ(setrlimit(RLIMIT_FSIZE, &limit), 0);
  }
  SizeLimit(const SizeLimit&) = delete;
  SizeLimit& operator=(const SizeLimit&) = delete;
  ~SizeLimit() {
    EXPECT_EQ(setrlimit(RLIMIT_FSIZE, &before_), 0);
    EXPECT_NE(std::signal(SIGXFSZ, handler_), SIG_ERR);
  }

 private:
  rlimit before_{};
  void (*handler_)(int);
};

/// Gives all ranks one empty folder.
class StoreTest : public testing::Test {
 protected:
  void TearDown() override {
    world_.barrier();
    on_master(world_, [&] { std::filesystem::remove_all(folder_); });
  }

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ + "/" + name; }

  const World& world_ = test_world();
  std::string folder_ = world_.from_master([] {
    std::string name = std::filesystem::temp_directory_path() / "stochres-store-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw IoError("cannot create " + name);
    return name;
  });
  std::string output_ = path("a b.h5");
};

}  // namespace stochres
