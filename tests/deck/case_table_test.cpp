#include <gmock/gmock.h>

#include "deck/decks.hpp"

namespace stochres {
namespace {

/// A deck that names a file with these bytes.
std::string deck_with_table(const std::string& bytes) {
  static const ScratchFolder folder;
  return plain_and("network: {w: 7}\ncases: " + folder.write("my cases.csv", bytes) + "\n");
}

TEST(CaseTable, GivesTheStudyOfTheSameList) {
  const auto listed =
      fingerprint(deck_from(plain_and("cases: [{model.D: 0.5, network.w: 1}, {model.D: 0.25, network.w: 7}]")).study);
  for (const char* bytes : {
           "model.D,network.w\n0.5,1\n0.25,\n",
           "\xEF\xBB\xBFOptima, 2nd try;\r\n\r\nmodel.D;network.w;\r\n0,5;1;\r\n0,25;;\r\n;;\r\n",
           "model.D\tnetwork.w\n0.5\t1\n0.25\t\n",
           "# model.D network.w\n5.0e-01 1.0e+00\n2.5e-01 7.0e+00\n",
           ",model.D,network.w\n0,0.5,1\n1,0.25,7\n",
       }) {
    Study study = deck_from(deck_with_table(bytes)).study;
    EXPECT_EQ(fingerprint(study), listed) << bytes;
    EXPECT_EQ(study.source.files.size(), 1);
    EXPECT_EQ(fingerprint(restore_study(study.source)), listed) << bytes;
  }
}

TEST(CaseTable, FaultsNameItsLine) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"model.D\n1\n\n-1\n", "cases.csv:4: model.D: must be at least 0, not -1"},
      {"model.D\n1\nlow\n", "cases.csv:3: expected a finite number, found 'low'"},
      {"model.D\n0,5\n", "cases.csv:2: '0,5' has a stray value in field 2"},
      {"model.D\n1\n1.0\n", "cases.csv:3: cases: case 1 is the same as case 0"},
      {"Title\nD,network.w\n1,2\n", "cases.csv:2: D: unknown key; did you mean 'model.D'?"},
      {"model.D,model.D\n1,2\n", "cases.csv:1: two columns are named model.D"},
      {"1,2\n3,4\n", "cases.csv:1: expected a header with 2 keys above this row"},
      {"model.D\n", "cases.csv: the table has no rows"},
  };
  for (const auto& [bytes, fault] : faults) EXPECT_THAT(complaint(deck_with_table(bytes)), testing::HasSubstr(fault));
  EXPECT_THAT(complaint(plain_and("cases: absent.csv")), testing::HasSubstr("absent.csv: cannot be read"));
}

}  // namespace
}  // namespace stochres
