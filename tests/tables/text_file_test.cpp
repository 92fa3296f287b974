#include "core/input_file.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "core/error.hpp"
#include "scratch_folder.hpp"
#include "tables/text_file.hpp"

namespace stochres {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(InputFile, EveryEncodingGivesTheSameText) {
  for (const std::string& bytes :
       {"a\xC3\xA9\n"s, "\xEF\xBB\xBF\x61\xC3\xA9\r\n"s, "a\xE9\r"s, "a\xE9\r\r\n\x1A"s, "\xFF\xFE\x61\0\xE9\0\n\0"s,
        "\xFE\xFF\0a\0\xE9\0\n"s, "a\0\xE9\0\n\0"s, "\0a\0\xE9\0\n"s, "\xFF\xFE\0\0a\0\0\0\xE9\0\0\0\n\0\0\0"s}) {
    EXPECT_EQ(decode_text(bytes, "file"), "a\u00E9\n") << testing::PrintToString(bytes);
  }
}

TEST(InputFile, PastedCharactersBecomePlain) {
  EXPECT_EQ(decode_text("\u00A0x:\u202F\u22121\u200B\uFEFF", "file"), " x: -1");
  EXPECT_EQ(decode_text("\uFB01le:\u2003fhn\u2010kana\u00ADmaru", "file"), "file: fhn-kanamaru");
  EXPECT_EQ(decode_text("", "file"), "");
}

TEST(InputFile, ALatinByteLeavesTheUtf8AroundItAlone) {
  EXPECT_EQ(decode_text("\u22121 \xB5m \x80 \u00E9\xE9", "file"), "-1 \u00B5m \u20AC \u00E9\u00E9");
}

TEST(InputFile, AZeroByteIsNamedWithItsLine) {
  for (const std::string& bytes : {"from,to\r\na\0,b\n"s, "from,to\na\0,b\n"s, "0,1\n"s + std::string(4096, '\0')}) {
    EXPECT_THAT([&] { decode_text(bytes, "file"); }, ThrowsMessage<InputError>(HasSubstr("file:2: a zero byte")));
  }
}

TEST(InputFile, AWorkbookIsNamed) {
  const ScratchFolder folder;
  EXPECT_THAT([&] { read_text(folder.write("a.xlsx", "PK\x03\x04\0\0"s), 100); },
              ThrowsMessage<InputError>(HasSubstr("save the table as CSV")));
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
  const int first = file.parsed("", parse);
  EXPECT_EQ(file.parsed("", parse), first);
  EXPECT_EQ(file.digest(), InputFile("b", "text").digest());
  EXPECT_NE(file.digest(), InputFile("a", "test").digest());
}

}  // namespace
}  // namespace stochres
