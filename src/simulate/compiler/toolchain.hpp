// What the build knew about compiling kernels. toolchain.cmake writes the definitions.
#pragma once

#include <string_view>
#include <vector>

namespace stochres {

struct Toolchain {
  struct Header {
    std::string_view path;  ///< as it is included
    std::string_view text;
  };
  struct Target {
    std::string_view name;   ///< of an instruction set
    std::string_view flags;  ///< separated by spaces
  };

  std::string_view compiler;
  std::string_view versions;                      ///< of stochres and Highway, and the architecture
  std::vector<std::string_view> include_folders;  ///< of Highway
  std::vector<Target> targets;
  std::vector<Header> headers;
};

const Toolchain& toolchain();

}  // namespace stochres
