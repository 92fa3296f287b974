#pragma once

#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>

#include "store/checkpoint.hpp"
#include "store/sharing.hpp"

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
