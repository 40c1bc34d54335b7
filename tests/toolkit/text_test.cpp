#include "support/catch.hpp"
#include "support/random.hpp"

#include "read/sh/sh_text.hpp"

using namespace sphermite;
using namespace sphermite::testing;

namespace {

using namespace std::string_literals;
using Rows = std::vector<std::vector<double>>;

Rows rowsOf(const std::string& text) {
    Rows rows;
    for (const toolkit::NumberRow& row : toolkit::parseNumberTable(text, "t.txt").rows) {
        rows.push_back(row.numbers);
    }
    return rows;
}

std::string widen(const std::string& ascii, std::size_t size, bool bigEndian) {
    std::string wide;
    for (const char character : ascii) {
        wide.append(bigEndian ? size - 1 : 0, '\0')
            .append(1, character)
            .append(bigEndian ? 0 : size - 1, '\0');
    }
    return wide;
}

toolkit::ShText shOf(const std::string& text) {
    return toolkit::interpretShText(toolkit::parseNumberTable(text, "t.txt"), std::nullopt);
}

} // namespace

TEST_CASE("text reads the same however it was saved") {
    const std::string plain = "0.5 -1.25 3\n0.001 2 4\n";
    for (const std::string& text :
         {plain, "\xef\xbb\xbf" + plain, "\xff\xfe" + widen(plain, 2, false),
          "\xfe\xff" + widen(plain, 2, true), widen(plain, 2, false),
          "\xff\xfe\0\0"s + widen(plain, 4, false), "0.5 -1.25 3\r\n0.001 2 4"s, "0.5 -1.25 3\r1e-3 2 4\r"s,
          "0.5,-1.25,3,\n1.0D-3, 2, +4,\n,,,\n"s, "0,5;-1,25;3\n0,001;2;4\n"s,
          "0,5\t-1,25\t3\n0,001\t2\t4\n"s, "\"0.5\",\"-1.25\",\"3\"\n\"0.001\",\"2\",\"4\"\n"s,
          "# note\n\n% note\n  .5   -1.25 3 // note\n\n0.001\t2 4 # note\n"s,
          "Directions of 2 October, caf\xe9\nx,y,z\n0.5,-1.25,3\n0.001,2,4\n"s,
          "0.5\xc2\xa0\xe2\x88\x92"s + "1.25 3\n0.001 2 4\n"}) {
        CAPTURE(text);
        CHECK(rowsOf(text) == Rows{{0.5, -1.25, 3}, {0.001, 2, 4}});
    }
}

TEST_CASE("ambiguous or broken text gets its line number") {
    CHECK_THROWS_WITH(rowsOf("# c\n0,5 1,5 2\n"), mentions("t.txt: line 2") && mentions("ambiguous"));
    CHECK_THROWS_WITH(rowsOf("1\n0,5\n0,25\n"), mentions("line 2") && mentions("ambiguous"));
    CHECK_THROWS_WITH(rowsOf("1;2;3\n1,250;2;3\n"), mentions("line 2") && mentions("ambiguous"));
    CHECK_THROWS_WITH(rowsOf("1,2,3\r\n1,,3\r\n"), mentions("line 2") && mentions("empty"));
    CHECK_THROWS_WITH(rowsOf("1 2 3\n\n1 nan 3\n"), mentions("line 3") && mentions("finite"));
    CHECK_THROWS_WITH(rowsOf("1 2 3\nx y z\n"), mentions("line 2"));
    CHECK_THROWS_WITH(rowsOf("O.5 2 3\n1 2 3\n"), mentions("line 1"));
    CHECK_THROWS_WITH(rowsOf("0.5x\n1\n"), mentions("line 1"));
    CHECK_THROWS_WITH(rowsOf("x,y,z\n#N/A,2,3\n1,2,3\n"), mentions("line 2") && mentions("#N/A"));
    CHECK_THROWS_WITH(rowsOf("only words\n"), mentions("no numbers"));
    CHECK_THROWS_WITH(rowsOf("ab\x01\x02"), mentions("not text"));
}

TEST_CASE("named columns may come in any order") {
    toolkit::NumberTable table = toolkit::parseNumberTable("label,Z,X,Y\nleft,3,1,2\n", "t.txt");
    REQUIRE(table.selectColumns({"x", "y", "z"}));
    CHECK(table.rows[0].numbers == std::vector<double>{1, 2, 3});
}

TEST_CASE("each form of SH text gives the same coefficients") {
    for (const std::string text :
         {"1.5\n2\n3\n4\n", "1.5 2 3 4", "1.5\n2 3 4\n", "1.5 2\n3 4\n",
          "l m value\n1 1 4\n0 0 1.5\n1 -1 2\n1 0 3\n", "0 0 1.5\n1 -1 2\n1 0 3\n1 1 4\n",
          "1.5 0.1 0\n2 0.2 0\n3 0.3 0\n4 0.4 0.5\n"}) {
        CAPTURE(text);
        CHECK(std::ranges::equal(shOf(text).channels[0].coefficients(), std::array{1.5, 2.0, 3.0, 4.0}));
    }
    const toolkit::ShText geodesy = shOf("0 0 7 0\n1 1 0 2\n");
    CHECK(geodesy.basis == sh::Convention::Geodesy);
    CHECK(std::abs(sh::Evaluator<double>(geodesy.channels[0]).value(glm::dvec3(0, 1, 0)) -
                   (7 + 2 * std::sqrt(3))) < 1e-12);
}

TEST_CASE("SH text that cannot be right says why") {
    CHECK_THROWS_WITH(shOf("1.5\n2\n3\n"), mentions("after 3 coefficients"));
    CHECK_THROWS_WITH(shOf("1.5\n2 9\n3\n"), mentions("line 2"));
    CHECK_THROWS_WITH(shOf("0 0 1\n1 0 1\n1 1 1\n1 0 2\n"), mentions("line 4") && mentions("line 2"));
    CHECK_THROWS_WITH(shOf("0 0 1\n1 0 1\n1 2 1\n"), mentions("line 3"));
    std::string fifteenRows;
    for (int row = 0; row < 15; ++row) {
        fifteenRows += "0.1 0.2 0.3\n";
    }
    CHECK_THROWS_WITH(shOf(fifteenRows), mentions("ambiguous"));
    CHECK(shOf("r g b\n" + fifteenRows).channels.size() == 3);
}
