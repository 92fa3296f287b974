#include "core/trials.hpp"

#include <algorithm>
#include <utility>

#include "core/spill.hpp"

namespace stochres {

std::size_t Field::trials() const { return spill ? spill->rows() : values.size() / width; }

std::span<double> Field::row(std::size_t trial) {
  return spill ? spill->row(trial, true) : std::span(values.data() + trial * width, width);
}

std::span<const double> Field::row(std::size_t trial) const {
  if (spill) return spill->row(trial, false);
  return {values.data() + trial * width, width};
}

std::vector<double> Field::column(std::size_t index) const {
  if (spill) return spill->column(index);
  std::vector<double> picked;
  picked.reserve(values.size() / width);
  for (std::size_t i = index; i < values.size(); i += width) picked.push_back(values[i]);
  return picked;
}

const Field* TrialTable::find(std::string_view name) const {
  const auto found = std::ranges::find(fields, name, &Field::name);
  return found == fields.end() ? nullptr : &*found;
}

const Field& TrialTable::field(std::string_view name) const {
  const Field* found = find(name);
  if (found == nullptr) throw std::logic_error("no field is named " + std::string(name));
  return *found;
}

Field& TrialTable::field(std::string_view name) { return const_cast<Field&>(std::as_const(*this).field(name)); }

void TrialTable::add_field(const std::string& name, std::size_t width) {
  fields.push_back({name, width, std::vector<double>(size() * width, undefined)});
}

void TrialTable::copy_row(std::size_t to, const TrialTable& other, std::size_t from) {
  status[to] = other.status[from];
  for (Field& target : fields) {
    if (const Field* source = other.find(target.name)) {
      std::copy_n(source->row(from).begin(), std::min(source->width, target.width), target.row(to).begin());
    }
  }
}

Estimate estimate_of(const Summary& summary, const std::string& output) {
  const auto found = summary.outputs.find(output);
  return found == summary.outputs.end() || found->second.empty() ? Estimate{} : found->second.front();
}

}  // namespace stochres
