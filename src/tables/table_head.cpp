#include "tables/table_head.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <string>

#include "core/text.hpp"

namespace stochres {
namespace {

constexpr std::size_t sampled_lines = 400;

struct TableSample {
  std::vector<TableLine> lines;
  std::vector<TableLine> comments;  ///< above the first line, without their # or %
  char declared = 0;                ///< by Excel's "sep=;"
};

TableSample sample_of(std::string_view text, std::size_t first_line) {
  TableSample sample;
  for (TableLine line; sample.lines.size() < sampled_lines && take_line(text, line);) {
    if (line.number < first_line) continue;
    const std::string_view bare = line.text.substr(line.text.starts_with('"') ? 1 : 0);
    if (sample.lines.empty() && bare.size() > 4 && lower_case(bare.substr(0, 4)) == "sep=") {
      sample.declared = bare[4];
    } else if (!line.is_idle()) {
      sample.lines.push_back(line);
    } else if (sample.lines.empty() && line.text.find_first_of("#%") == 0 && line.number < sampled_lines) {
      sample.comments.push_back({line.text.substr(1), line.number});
    }
  }
  return sample;
}

/// The most frequent trait in the later half, which is clear of titles. The earlier half settles a tie, or else the
/// last line does. Lines without the trait have no vote.
template <class Trait>
auto usual_trait(std::span<const TableLine> lines, Trait trait_of) {
  using Result = decltype(trait_of(lines.front()));
  std::map<Result, std::size_t> votes;
  Result winner{};
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const Result trait = trait_of(lines[i]);
    if (trait == Result{}) continue;
    votes[trait] += i < lines.size() / 2 ? 1 : lines.size();
    if (votes[trait] >= votes[winner]) winner = trait;
  }
  return winner;
}

/// Also true of a damaged number.
bool is_like_number(std::string_view field) {
  const std::string word = lower_case(field.substr(std::min(field.find_first_not_of("+-.,'"), field.size()), 9));
  return word == "nan" || word == "inf" || word == "na" || word == "n/a" || word == "#n/a" ||
         (word[0] >= '0' && word[0] <= '9');
}

/// A letter for each field: n for a number, d for a dictionary, t for other text, and a space for none.
std::string shape_of(const TableLine& line) {
  std::string shape;
  for (const std::string_view field : line.fields) {
    shape += field.empty() ? ' ' : (field.front() == '{' ? 'd' : (is_like_number(field) ? 'n' : 't'));
  }
  return shape.erase(shape.find_last_not_of(' ') + 1);
}

bool has_only_words(const TableLine& line) { return shape_of(line).find_first_of("nd") == std::string::npos; }

/// Whether a line above the first sound row may be a damaged row, and no title.
bool resembles_row(const TableLine& line, const TableLine& row) {
  if (has_only_words(line)) return false;
  const std::vector<std::size_t> filled = line.filled();
  return filled.size() == row.filled().size() || parse_number(line.fields[filled.front()]) ||
         line.text.find_first_not_of("0123456789+-.,;eE\"\t ") == std::string_view::npos;
}

bool is_among(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::count(names, lower_case(name)) > 0;
}

/// Takes the columns from a header, and returns their names.
std::vector<std::string_view> adopt_header(TableHead& head, const TableLine& header, const TableKind& kind) {
  head.pattern = header;
  head.columns.clear();
  head.ignored.clear();
  for (std::size_t i = 0; i < header.fields.size(); ++i) {
    const bool is_remark = is_among(header.fields[i], {"remark", "remarks", "note", "notes", "comment", "comments"});
    if (i == 0 || !header.fields[i].empty()) (is_remark ? head.ignored : head.columns).push_back(i);
  }
  if (!kind.keeps_index && head.columns.size() > kind.least_columns &&
      is_among(header.fields.front(), {"", "unnamed: 0", "index", "id"})) {
    head.columns.erase(head.columns.begin());
    head.ignored.insert(head.ignored.begin(), 0);
  }
  std::vector<std::string_view> names;
  for (const std::size_t column : head.columns) names.push_back(header.fields[column]);
  return names;
}

bool adopt_known_header(TableHead& head, const TableLine& header, const TableKind& kind) {
  const std::vector<std::string_view> names = adopt_header(head, header, kind);
  return kind.knows_header && !names.empty() && kind.knows_header(names);
}

bool header_fits(const TableHead& head, const TableLine& row) {
  std::vector<std::size_t> filled = row.filled();
  std::erase_if(filled, [&](std::size_t i) { return std::ranges::binary_search(head.ignored, i); });
  return filled == head.columns;
}

/// A known header among the lines, or else in a comment as NumPy writes it.
std::optional<TableHead> below_known_header(TableHead head, const TableSample& sample, const TableKind& kind) {
  head.has_header = true;
  for (const TableLine& line : sample.lines) {
    head.first_row = line.number + 1;
    if (adopt_known_header(head, line, kind)) return head;
    if (line.filled().size() > 1 && shape_of(line).find('t') == std::string::npos) break;
    head.titles.push_back(line);
  }
  if (sample.comments.empty()) return {};
  head.titles.clear();
  head.first_row = sample.lines.front().number;
  TableLine comment = sample.comments.back();
  for (const char separator : {head.separator, blanks, ','}) {
    comment.split(separator);
    if (adopt_known_header(head, comment, kind) && header_fits(head, sample.lines.front())) return head;
  }
  return {};
}

/// The rows begin with the first line of the usual shape, or above it if a line there may be a damaged one.
TableHead by_shape(TableHead head, std::span<const TableLine> lines, const TableKind& kind) {
  const auto sound = std::ranges::find(lines, usual_trait(lines, shape_of), shape_of);
  if (sound == lines.end()) return head;
  auto first = sound;
  for (; first != lines.begin(); --first) {
    if (!has_only_words(first[-1])) continue;
    adopt_header(head, first[-1], kind);
    head.has_header = header_fits(head, *sound);
    if (head.has_header) break;
  }
  if (!head.has_header) {
    first = std::find_if(first, sound, [&](const TableLine& line) { return resembles_row(line, *sound); });
    head = {.separator = head.separator, .pattern = *sound, .columns = sound->filled()};
  }
  head.titles.assign(lines.begin(), first);
  head.first_row = first->number;
  return head;
}

/// Whether the fields from `first` on are 0, 1, ...
bool counts_columns(const TableLine& line, std::size_t first) {
  for (std::size_t i = first; i < line.fields.size(); ++i) {
    if (line.fields[i] != std::to_string(i - first)) return false;
  }
  return line.fields.size() > first;
}

bool are_numbered(std::span<const TableLine> rows) {
  const std::size_t start = !rows.empty() && rows.front().fields.front() == "1" ? 1 : 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].fields.front() != std::to_string(start + i)) return false;
  }
  return !rows.empty();
}

std::size_t quoted_fields(const TableLine& line) {
  return static_cast<std::size_t>(std::ranges::count(line.text, '"')) / 2;
}

/// R's write.table gives no name to the column of row names. A title can have that many words too, so something more
/// must show: the key header, R's quotes, or rows that count from 1 under names that are surely names of columns.
bool lacks_field_of_row_names(std::span<const TableLine> lines, const TableKind& kind) {
  const TableLine& header = lines.front();
  const auto rows = lines.subspan(1);
  const auto is_longer = [&](const TableLine& row) { return row.fields.size() == header.fields.size() + 1; };
  if (rows.empty() || header.filled().size() < header.fields.size() || !is_longer(rows.front()) ||
      !is_longer(rows.back()))
    return false;
  const auto starts_with_quote = [](const TableLine& row) { return row.text.starts_with('"'); };
  if (quoted_fields(header) == header.fields.size() && header.fields.size() > 1 &&
      std::ranges::all_of(rows, starts_with_quote))
    return true;
  if (!has_only_words(header) || !are_numbered(rows)) return false;
  if (kind.has_header == true) return true;
  if (rows.front().fields.front() != "1") return false;
  const bool has_default_names = header.fields.front() == "V1" || header.fields.front() == "X1";
  return has_default_names || starts_with_quote(rows.front()) ||
         (kind.knows_header && kind.knows_header(header.fields));
}

/// As above a matrix, whose corner is empty.
bool repeats_row_names(std::span<const TableLine> lines) {
  const std::vector<std::string_view>& names = lines.front().fields;
  return lines.size() > 2 && names.size() > 2 && names[0].empty() && names[1] == lines[1].fields.front() &&
         names[2] == lines[2].fields.front();
}

/// The first line is the header.
TableHead below_first_line(TableHead head, std::span<const TableLine> lines, const TableKind& kind) {
  TableLine header = lines.front();
  head.has_row_names = lacks_field_of_row_names(lines, kind);
  if (head.has_row_names) header.fields.insert(header.fields.begin(), "");
  adopt_header(head, header, kind);
  head.has_header = true;
  head.first_row = header.number + 1;
  return head;
}

/// Without column names R still quotes its row names, and no other number.
bool has_quoted_row_numbers(std::span<const TableLine> rows) {
  const std::string shape = shape_of(rows.front());
  const auto names = static_cast<std::size_t>(std::ranges::count(shape, 't'));
  return rows.size() > 1 && rows.front().text.starts_with("\"1\"") && are_numbered(rows) &&
         quoted_fields(rows.front()) == names + 1;
}

TableHead head_of(const TableHead& blank, const TableSample& sample, const TableKind& kind) {
  const std::span<const TableLine> lines = sample.lines;
  const TableLine& first = lines.front();
  if (kind.has_header == false) {
    return {.separator = blank.separator, .pattern = first, .columns = first.filled(), .first_row = first.number};
  }
  const bool is_of_pandas = counts_columns(first, 1) ? first.fields.front().empty()
                                                     : counts_columns(first, 0) && lines.size() > 1 &&
                                                           shape_of(lines.back()).starts_with('t');
  if (is_of_pandas || repeats_row_names(lines) || lacks_field_of_row_names(lines, kind))
    return below_first_line(blank, lines, kind);
  if (const auto known = below_known_header(blank, sample, kind)) return *known;
  TableHead head = by_shape(blank, lines, kind);
  if (head.has_header || head.columns.empty() || kind.has_header != true) return head;
  return below_first_line(blank, {std::ranges::find(lines, head.first_row, &TableLine::number), lines.end()}, kind);
}

}  // namespace

TableHead TableHead::of(std::string_view text, const TableKind& kind) {
  TableSample sample = sample_of(text, kind.first_line);
  TableHead head;
  if (sample.lines.empty()) return head;
  const char usual = usual_trait(sample.lines, [](const TableLine& line) { return likely_separator(line.text); });
  if (sample.declared != 0 || usual != 0) head.separator = sample.declared != 0 ? sample.declared : usual;
  for (TableLine& line : sample.lines) line.split(head.separator);
  head = head_of(head, sample, kind);

  const std::span<const TableLine> rows(std::ranges::lower_bound(sample.lines, head.first_row, {}, &TableLine::number),
                                        sample.lines.end());
  head.counts_rows = are_numbered(rows);
  if (head.has_header || rows.empty()) return head;
  head.may_have_counted_header = !kind.has_header && rows.size() > 1 && counts_columns(rows.front(), 0);
  if (head.columns.size() > kind.least_columns && has_quoted_row_numbers(rows)) {
    head.has_row_names = true;
    head.columns.erase(head.columns.begin());
    head.ignored = {0};
  }
  return head;
}

}  // namespace stochres
