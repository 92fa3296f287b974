#include "core/input_file.hpp"

#include <gtest/gtest.h>

#include "core/error.hpp"
#include "scratch_folder.hpp"

namespace stochres {
namespace {

using namespace std::string_literals;

TEST(InputFile, EveryEncodingGivesTheSameText) {
  for (const std::string& bytes :
       {"a\xC3\xA9\n"s, "\xEF\xBB\xBF\x61\xC3\xA9\r\n"s, "a\xE9\r"s, "a\xE9\r\r\n\x1A"s, "\xFF\xFE\x61\0\xE9\0\n\0"s,
        "\xFE\xFF\0a\0\xE9\0\n"s, "a\0\xE9\0\n\0"s, "\0a\0\xE9\0\n"s, "\xFF\xFE\0\0a\0\0\0\xE9\0\0\0\n\0\0\0"s}) {
    EXPECT_EQ(decode_text(bytes, "file"), "a\u00E9\n") << testing::PrintToString(bytes);
  }
}

TEST(InputFile, PastedCharactersBecomePlain) {
  EXPECT_EQ(decode_text("\u00A0x:\u202F\u22121\u200B\uFEFF", "file"), " x: -1");
  EXPECT_EQ(decode_text("", "file"), "");
}

TEST(InputFile, BinaryDataAreRefused) { EXPECT_THROW(decode_text("\x89HDF\r\n\x1A\n\0\0\0\0"s, "file"), InputError); }

TEST(InputFile, ReadsUpToTheLimit) {
  const ScratchFolder folder;
  const std::string path = folder.write("a b.txt", "12345");
  EXPECT_EQ(read_text(path, 5), "12345");
  EXPECT_THROW(read_text(path, 4), InputError);
  EXPECT_THROW(read_text(folder.path(), 5), InputError);
  EXPECT_THROW(read_text(path + ".absent", 5), InputError);
}

TEST(InputFile, IsParsedOnceAndKnownByItsContent) {
  static int calls = 0;
  const auto parse = +[](const InputFile&) { return ++calls; };
  const InputFile file("a", "text");
  const int first = file.parsed(parse);
  EXPECT_EQ(file.parsed(parse), first);
  EXPECT_EQ(file.digest(), InputFile("b", "text").digest());
  EXPECT_NE(file.digest(), InputFile("a", "test").digest());
}

}  // namespace
}  // namespace stochres
