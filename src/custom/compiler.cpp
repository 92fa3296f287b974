#include "custom/compiler.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>

#include "core/error.hpp"
#include "core/hash.hpp"
#include "core/text.hpp"
#include "custom/process.hpp"
#include "custom/toolchain.hpp"

namespace stochres {
namespace {

namespace fs = std::filesystem;

std::string flags_for(std::string_view target) {
  const auto found = std::ranges::find(toolchain().targets, target, &Toolchain::Target::name);
  if (found == toolchain().targets.end()) throw std::logic_error("no flags are known for " + std::string(target));
  return fmt::format("-std=c++20 -DNDEBUG -shared -fPIC -fvisibility=hidden -fno-exceptions -w {}", found->flags);
}

std::string compiler_program() {
  if (const char* chosen = std::getenv("STOCHRES_CXX"); chosen != nullptr && *chosen != '\0') return chosen;
  const std::string own(toolchain().compiler);
  return access(own.c_str(), X_OK) == 0 ? own : "c++";
}

void write_source(const fs::path& path, std::string_view text) {
  std::error_code shows_below;
  fs::create_directories(path.parent_path(), shows_below);
  if (!(std::ofstream(path) << text << std::flush)) throw IoError("cannot write " + path.string());
}

std::string first_lines(const fs::path& path) {
  constexpr int most_lines = 12;
  std::ifstream file(path);
  std::string text;
  std::string line;
  for (int i = 0; i < most_lines && std::getline(file, line); ++i) text += "\n  " + line;
  return text;
}

}  // namespace

std::uint64_t Compilation::digest() const {
  std::uint64_t hash = hash64(source, hash64(flags_for(target), hash64(toolchain().versions)));
  for (const Toolchain::Header& header : toolchain().headers) hash = hash64(header.text, hash);
  return hash;
}

fs::path Compilation::run(const fs::path& folder) const {
  const fs::path input = folder / "model.cpp";
  const fs::path log = folder / "log";
  fs::path output = folder / "model.so";
  for (const Toolchain::Header& header : toolchain().headers) write_source(folder / header.path, header.text);
  write_source(input, source);

  std::vector<std::string> command = split(flags_for(target), ' ');
  command.insert(command.begin(), compiler_program());
  command.insert(command.end(), {"-I", folder, input, "-o", output});
  for (const std::string_view include : toolchain().include_folders) command.push_back(fmt::format("-I{}", include));
  const std::string failure = run_process(command, log);
  if (failure.empty() && fs::exists(output)) return output;
  throw IoError(fmt::format(
      "cannot compile the custom model for {}: {} {}{}\n"
      "It needs a C++20 compiler, which STOCHRES_CXX can name, and the headers of Highway. For nodes without them, "
      "run `stochres check` on the deck first, on one that has them and the same cache.",
      target, command.front(), failure.empty() ? "wrote no library" : failure, first_lines(log)));
}

}  // namespace stochres
