#include "core/settings.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "core/hash.hpp"

namespace stochres {
namespace {

/// "measures.rate.every" is "every" in "measures.rate".
std::pair<std::string_view, std::string_view> split_key(std::string_view key) {
  const std::size_t dot = key.rfind('.');
  if (dot == std::string_view::npos) return {"", key};
  return {key.substr(0, dot), key.substr(dot + 1)};
}

/// The innermost section around a key, and the rest of the key. The options of a custom model have dots of their own.
std::pair<std::string_view, std::string_view> locate_key(const Settings& settings, std::string_view key) {
  std::string_view path = split_key(key).first;
  while (!path.empty() && settings.find(path) == nullptr) path = split_key(path).first;
  return {path, path.empty() ? key : key.substr(path.size() + 1)};
}

bool same_value(const Value& a, const Value& b) {
  const auto equal = [](double x, double y) { return x == y || (std::isnan(x) && std::isnan(y)); };
  return equal(a.number, b.number) && equal(a.upper, b.upper) && a.word == b.word && a.file == b.file;
}

}  // namespace

const Options* Settings::find(std::string_view path) const {
  const auto found = std::ranges::find(sections, path, &Options::path);
  return found == sections.end() ? nullptr : &*found;
}

const Options& Settings::operator[](std::string_view path) const {
  const Options* section = find(path);
  if (section == nullptr) throw std::logic_error("no section is named " + std::string(path));
  return *section;
}

std::vector<const Options*> Settings::under(std::string_view path) const {
  std::vector<const Options*> found;
  for (const Options& section : sections) {
    if (!section.path().empty() && split_key(section.path()).first == path) found.push_back(&section);
  }
  return found;
}

const Option* Settings::option(std::string_view key) const {
  const auto [path, name] = locate_key(*this, key);
  const Options* section = find(path);
  return section == nullptr ? nullptr : section->type().find(name);
}

const Value& Settings::value(std::string_view key) const {
  const auto [path, name] = locate_key(*this, key);
  return (*this)[path].value(name);
}

Value& Settings::value(std::string_view key) { return const_cast<Value&>(std::as_const(*this).value(key)); }

Identity Settings::identity(Effect least) const {
  Identity identity;
  for (const Options& section : sections) {
    const Type& type = section.type();
    if (type.effect < least) continue;
    const std::size_t before = identity.size();
    for (std::size_t i = 0; i < section.values().size(); ++i) {
      const Option& option = type.options[i];
      const Value& value = section.values()[i];
      if (option.effect < least || same_value(value, option.fallback)) continue;
      identity[section.path_of(option.name)] = value.identity();
    }
    if (section.path().empty() || (section.is_implied() && identity.size() == before)) continue;
    // A section that has only one type, such as `time`, says nothing about the system by its name.
    if (least < Effect::system || type.name != section.path()) identity[section.path()] = type.name;
  }
  return identity;
}

std::vector<Correction> Settings::corrections() const {
  std::vector<Correction> all;
  for (const Options& section : sections) {
    if (!section.type().correction) continue;
    if (auto correction = section.type().correction(section, *this)) all.push_back(std::move(*correction));
  }
  return all;
}

std::uint64_t digest(const Identity& identity) {
  std::string text;
  for (const auto& [key, value] : identity) text.append(key).append("=").append(value).append("\n");
  return hash64(text);
}

}  // namespace stochres
