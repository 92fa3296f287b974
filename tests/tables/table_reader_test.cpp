#include "tables/table_reader.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "core/random.hpp"

namespace stochres {
namespace {

using TableNumbers = std::vector<std::vector<double>>;

TableNumbers numbers_in(const std::string& text) {
  const InputFile file("a.csv", text);
  TableReader table(file, {.least_columns = 2});
  TableNumbers rows;
  while (table.next()) {
    rows.emplace_back();
    for (std::size_t i = 0; i < table.columns(); ++i) rows.back().push_back(table.number(i));
  }
  return rows;
}

std::string table_fault(const std::string& text) {
  try {
    numbers_in(text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

TEST(Table, ReadsWhatPeopleSave) {
  for (const char* text : {
           "0,0.5\n1.5,-2\n3,1e-3",
           "time,signal\n0,0.5\n1.5,-2\n3,0.001\n",
           "Run 3, as recorded; final\n\nt,s\ns,mV\n\n0, 0.5\n1.5, -2\n\n3, 0.001\n\n",
           "Sampling rate,1000\nt,s\n0,0.5\n1.5,-2\n3,0.001\n",
           "Signal 3 of 5\n  0   0.5\n1.5\t-2 # a dip\n# late\n  3 1d-3\n",
           "# t s\n0.000000000000000000e+00 5.000000000000000000e-01\n1.5e+00 -2.0e+00\n3.0e+00 1.0e-03\n",
           "Zeit;Wert\n0;0,5\n1,5;-2\n3;0,001\n",
           "0,0 0,5\n1,5 -2\n3 1,0E-3\n",
           "time (s)\tS (mV)\n0\t0,5\n1,5\t-2\n3\t0,001\n",
           "\"t, s\",\"the \"\"S\"\"\"\n\"0\",\"0,5\"\n\"1,5\",-2\n3,\"0,001\"\n",
           "sep=;\nt;s\n0;0.5\n1.5;-2\n3;0.001\n",
           ",Title,,,\n,,,,\n,t,,s,\n,0,,0.5,\n,1.5,,-2,\n,3,,0.001,\n,,,,\n",
           "0,\t0.5,\n1.5,\t-2,\n3,\t0.001,\n",
           ",t,s\n0,0,0.5\n1,1.5,-2\n2,3,0.001\n",
           "t,s,Remarks\n0,0.5,first\n1.5,-2\n3,0.001,\n",
           ",s\n0,0.5\n1.5,-2\n3,0.001\n",
       }) {
    ASSERT_EQ(table_fault(text), "") << text;
    EXPECT_EQ(numbers_in(text), (TableNumbers{{0, 0.5}, {1.5, -2}, {3, 0.001}})) << text;
  }
}

TEST(Table, NamesTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"", "a.csv: the table has no rows"},
      {"# only this\n,,\n", "a.csv: the table has no rows"},
      {"0,1\n0,5,1,5\n1,2\n2,3\n",
       "a.csv:2: '0,5,1,5' has a stray value in field 3, where line 1 has 2 columns; commas"},
      {"t,s\n0,1\n\n1\n2,3\n", "a.csv:4: '1' has too few fields, where the header on line 1 has 2 columns"},
      {"0,1\n1,\n2,3\n3,4\n", "a.csv:2: a value is missing"},
      {"0,1\n1,NaN\n", "a.csv:2: expected a finite number, found 'NaN'"},
      {"0,1\n#N/A,2\n2,3\n", "a.csv:2: expected a finite number, found '#N/A'"},
      {"0,1\n1,2\n2,3\n3,4\nend,here\n", "a.csv:5: expected a finite number, found 'end'"},
      {"0,1\n\"1,2\n2,3\n3,4\n", "a.csv:2: a quote or bracket is not closed"},
      {"0;1\n1;1.234,5\n", "a.csv:2: expected a finite number without thousands separators"},
      {"0;0,5\n1.000;2\n", "a.csv:2: '1.000' and '0,5' on line 1 mix points and commas"},
      {"0,0.5\n\"1,000\",2\n", "a.csv:2: '1,000' and '0.5' on line 1 mix points and commas"},
      {"0\t1\n1,000\t2\n", "a.csv:2: '1,000' may hold a decimal mark or a thousands separator"},
      {"0;1\n1.000;2\n", "a.csv:2: '1.000' may hold a decimal mark or a thousands separator"},
  };
  for (const auto& [text, fault] : faults) EXPECT_THAT(table_fault(text), testing::StartsWith(fault)) << text;
}

TEST(Table, ADamagedFirstRowIsNoTitle) {
  for (const std::string row :
       {"0,abc", "O,0.5", "0,", ",0.5", "0", "0;0.5", "0 0.5", "0,0.5,7", "nan,nan", "0,0.5x"}) {
    EXPECT_THAT(table_fault(row + "\n1,2\n2,3\n3,4\n"), testing::StartsWith("a.csv:1: ")) << row;
    EXPECT_THAT(table_fault("t,s\n" + row + "\n1,2\n2,3\n3,4\n"), testing::StartsWith("a.csv:2: ")) << row;
  }
}

TEST(Table, RandomNumbersReadBackExactlyInEveryStyle) {
  Random random(Purpose::sampling, 1);
  for (const std::string separator : {",", ", ", ";", "\t", " ", "   "}) {
    for (const char mark : {'.', separator[0] == ',' ? '.' : ','}) {
      TableNumbers rows(1 + random.below(1000));
      std::string text = random.below(2) == 0 ? "" : "A title\nt" + separator + "s\n";
      for (std::vector<double>& row : rows) {
        row = {random.normal(), random.normal() * std::exp(20 * random.normal())};
        std::string line = fmt::format("{}{}{}\n", row[0], separator, row[1]);
        std::ranges::replace(line, '.', mark);
        text += line;
      }
      EXPECT_EQ(numbers_in(text), rows) << separator << mark;
    }
  }
}

}  // namespace
}  // namespace stochres
