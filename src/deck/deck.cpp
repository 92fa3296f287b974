#include "deck/deck.hpp"

#include <algorithm>
#include <filesystem>

#include "core/limits.hpp"
#include "deck/kinds.hpp"
#include "deck/sections/adaptive.hpp"
#include "deck/sections/sections.hpp"
#include "deck/yaml/yaml.hpp"
#include "study/axis_names.hpp"
#include "tables/text_file.hpp"

namespace stochres {
namespace {

Reading start_reading(const std::string& text, const std::string& name) {
  Reading reading;
  reading.load_optima = [](const std::string&) -> StoredOptima { throw InputError("no result can be read here"); };
  const Place start = Place::in(name, 1);
  reading.root = parse_yaml(text, start, reading.problems);
  if (!reading.root.is(DeckNode::Kind::map)) {
    reading.problems.give_up(start, "",
                             reading.root.is(DeckNode::Kind::empty)
                                 ? "the deck is empty"
                                 : "this is no deck: expected lines of 'key: value'");
  }
  reading.root.place.line = 0;  // what is missing from the top level has no line
  return reading;
}

void read_study(Reading& reading) {
  read_sections(reading);
  reading.problems.throw_if_any();
  Study& study = reading.study;
  study.settings = study.settings_at(study.coordinates(0));
  name_axes(study, Schema{});  // enough for messages; the final names need a point that can be built
}

Study finish_study(Study study) {
  name_axes(study, study.experiment(study.coordinates(0))->schema());
  return study;
}

Reading read_stored(const Source& source) {
  Reading reading = start_reading(source.resolved, "the stored deck");
  reading.load = [&](const std::string& name) {
    const auto found = std::ranges::find(source.files, name, &Source::File::name);
    if (found == source.files.end()) throw InputError(name + " was not stored with the deck");
    return found->text;
  };
  read_study(reading);
  return reading;
}

}  // namespace

Deck read_deck(const std::string& path, const std::vector<std::string>& overrides, const OptimaReader& read_earlier,
               const std::function<void(double)>& on_progress) {
  const std::string text = read_text(path == standard_input ? "/dev/stdin" : path, limits::deck_bytes);
  Reading reading = start_reading(text, path == standard_input ? "stdin" : path);
  reading.load = [&](const std::string& name) {
    return read_text(std::filesystem::path(path).parent_path() / name, limits::table_bytes);
  };
  if (read_earlier) {
    reading.load_optima = [&](const std::string& name) {
      return read_earlier(std::filesystem::path(path).parent_path() / name);
    };
  }
  for (const std::string& assignment : overrides) apply_override(reading, assignment);
  // A long range takes seconds to work out. That must not come before the refusal of the axis after it.
  Reading rough = reading;
  rough.long_ranges = LongRanges::rough;
  read_study(rough);
  if (rough.long_ranges == LongRanges::were_rough) {
    read_study(reading);
  } else {
    reading = std::move(rough);
  }
  check_points(reading, on_progress);
  reading.problems.throw_if_any();
  for (const KeyError& error : unsupported_keys(reading.study)) {
    reading.problems.add(reading.place_of(error.key), error.key, error.what());
  }
  check_adaptive(reading);
  reading.problems.throw_if_any();
  reading.study.warnings = reading.warnings.of_deck();
  reading.study.source.written = text;
  reading.study.source.resolved = write_yaml(reading.root);
  return {finish_study(std::move(reading.study)), reading.warnings.lines()};
}

Study restore_study(const Source& source) {
  Reading reading = read_stored(source);
  reading.study.source = source;
  return finish_study(std::move(reading.study));
}

std::string resolve_again(const Source& source) {
  Reading reading = read_stored(source);
  for (const Options& section : reading.study.settings.sections) {
    for (const Option& option : section.type().options) {
      const std::string key = section.path_of(option.name);
      const bool is_default = section.value(option.name).identity() == option.fallback.identity();
      if (is_default && reading.study.axis_of(key) == nullptr && reading.root.contains(key)) reading.root.remove(key);
    }
  }
  return write_yaml(reading.root);
}

std::vector<std::string> notes_of(const Study& study) {
  std::vector<std::string> notes;
  for (const Options& section : study.settings.sections) {
    if (section.type().note) notes.push_back(section.path() + ": " + section.type().note(section));
  }
  return notes;
}

}  // namespace stochres
