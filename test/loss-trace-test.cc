/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "harness.h"
#include "loss-trace-samples.h"

#include <fstream>
#include <utility>

using namespace ns3::nc;
using namespace ns3::nc::test;

namespace
{

using Pairs = std::vector<std::pair<std::string, std::string>>;

bool
Notes(const LossTrace& trace, const std::string& part)
{
    return trace.notice.find(part) != std::string::npos;
}

std::string
Utf16(const std::u16string& text, bool bigEndian)
{
    std::string bytes;
    for (const char16_t unit : text)
    {
        bytes += static_cast<char>(bigEndian ? unit >> 8 : unit & 0xFF);
        bytes += static_cast<char>(bigEndian ? unit & 0xFF : unit >> 8);
    }
    return bytes;
}

std::string
Repeat(const std::string& text, std::size_t times)
{
    std::string result;
    while (times-- > 0)
    {
        result += text;
    }
    return result;
}

void
Write(const std::filesystem::path& path, const std::string& bytes)
{
    std::ofstream(path, std::ios::binary) << bytes;
}

void
TableSpellings()
{
    for (const char* text : {
             "1,0\n1,1\n0,1\n1,0\n",
             "\357\273\2771;0\r\n1;1\r\n0;1\r\n1;0",
             "1\t0\r1\t1\r0\t1\r1\t0\r",
             "  1   0\n1 \t1\n\n   \n0 1\n1 0  \n\n",
             "\"1\", \"0\"\n'1', '1'\n0 , 1\n1,\t0\n",
             "TRUE,FALSE\nTrue,true\nfalse,TRUE\nTRUE,False\n",
             "1.0 0.0\n1.000000000000000000e+00 1e0\n0.000000000000000000e+00 1.\n1 0\n",
             "sep=,\n1,0,\n1,1,\n,,\n0,1,\n1,0,\n,,\n",
             "```csv\n# 1,1\n1,0 # first\n% 0,0\n1,1\n// so\n0,1\n1,0\n```\n",
             "Lab trace, run 7\n\n1,0\n1,1\n0,1\n1,0\n",
             "7,1,0\n8,1,1\n9,0,1\n10,1,0\n",
             "0,1,0\n1,1,1\n2,0,1\n3,1,0\n",
             "0,1,0\n20,1,1\n45,0,1\n60,1,0\n",
             "0,5;1;0\n1,0;1;1\n1,0;0;1\n1.004,5;1;0\n",
             "0,5 1 0\n1,0 1 1\n1,5 0 1\n2,0 1 0\n",
             "0 0.0 1 0\n1 0.1 1 1\n2 0.2 0 1\n3 0.3 1 0\n",
             "2026-01-05 9:59,1,0\n2026-01-05 9:59,1,1\n2026-01-05 10:00,0,1\n2026-01-06 0:00,1,0",
             "+0s 1 0\n+0.5s 1 1\n+1s 0 1\n+1.5s 1 0\n",
         })
    {
        Context context(text);
        NC_CHECK_EQ(Bits(Table(text)), BITS);
    }
    NC_CHECK_EQ(
        Table("1,0\n1,1\n0,1\n").notice,
        "t.csv: 2 users, 3 packets, 33.3% lost; in order, 1 for received in column 1 to column 2");
    NC_CHECK_EQ(Bits(Table("0\n1\n")), "01");
}

void
TableHeaders()
{
    const std::string plain = "1,0\n1,1\n0,1\n1,0\n";
    const std::string counted = "0,1,0\n1,1,1\n2,0,1\n3,1,0\n";
    for (const auto& [text, names] : Pairs{
             {plain, "column 1 column 2"},
             {counted, "column 2 column 3"},
             {"ann,bob\n" + plain, "ann bob"},
             {"Lab trace\nDate,2026-01-05\n\n ann , bob \n" + plain, "ann bob"},
             {"\"a, \"\"x\"\"\",user #2\n" + plain, "a, \"x\" user #2"},
             {"Seq. No,ann,bob\n" + counted, "ann bob"},
             {"#,ann,bob\n" + counted, "ann bob"},
             {"Paket,ann,bob\n" + counted, "ann bob"},
             {",0,1\n" + counted, "0 1"},
             {"seq,1,0\n" + counted, "1 0"},
             {"1,2\n" + plain, "1 2"},
             {"17,12\n" + plain, "17 12"},
             {"10.0.0.1,10.0.0.2\n" + plain, "10.0.0.1 10.0.0.2"},
             {"a,b,seq\n1,0,2\n1,1,3\n0,1,4\n1,0,5\n", "a b"},
             {"Time (s),a,b\n0,1,0\n0,1,1\n1,0,1\n5,1,0\n", "a b"},
             {"\"a\" \"b\"\n\"1\" 1 0\n\"2\" 1 1\n\"3\" 0 1\n\"4\" 1 0\n", "a b"},
         })
    {
        Context context(text);
        const auto trace = Table(text);
        NC_CHECK_EQ(Bits(trace), BITS);
        NC_CHECK_EQ(Join(trace.names), names);
    }
    NC_CHECK_EQ(Bits(Table("a,b\n0,1\n1,1\n")), "01 11");
    NC_CHECK_EQ(Bits(Table("seq,b\n0,1\n1,1\n")), "11");
}

void
TableNotices()
{
    for (const auto& [text, notice] : Pairs{
             {"1,1\n2,0\n3,1\n", "sequence numbers in column 1, 1 for received in column 2"},
             {"10,1\n20,0\n30,1\n", "in order, 1 for received in column 2"},
             {"0,1,2\n1,1,1\n1,0,1\n1,1,1\n",
              "3 packets, 11.1% lost; in order, 1 for received in column 1 \"0\""},
             {"My trace\n1,1\n1,0\n", "skipped the title \"My trace\""},
             {"1,0,\n1,1,\n", "2 users"},
             {"seq,lost\n1,0\n2,1\n", "1 for lost in column 2 \"lost\""},
             {"1,1,0,1\n1,0,1,1\n", "more users"},
         })
    {
        Context context(text);
        NC_CHECK(Notes(Table(text), notice));
    }
}

void
TableRefusals()
{
    for (const auto& refusal : Pairs{
             {"", "t.csv: no row"},
             {"a,b\n", "t.csv:1: no row"},
             {"ann,1,0,1\nbob,1,1,1\n", "t.csv:1: column 1 holds \"ann\""},
             {"1,0,1\r\n\r\n1,0\r\n", "t.csv:3: column 3 is empty"},
             {"1,0\n1,0,1\n", "t.csv:2: \"1,0,1\" has 3"},
             {"1\n1,0\n", "neither a table nor a log"},
             {"1,0,1\n1,,1\n", "t.csv:2: column 2 is empty"},
             {"1,0,1\n1,0,2\n", "t.csv:2: column 3 holds \"2\""},
             {"0,1\n0,1\n1,1\n1.5,1\n", "t.csv:4: column 1 holds \"1.5\""},
             {"1,0\n1,1\nTotal,1\n", "t.csv:3: column 1 holds \"Total\""},
             {"0,1,1\n1,0,1\n", "t.csv:1: column 1 holds 0 and then 1"},
             {"0,1\n1,0\n3,1\n", "t.csv:3: the sequence number goes from 1 to 3"},
             {"seq,a\n2,1\n4,0\n", "t.csv:3: the sequence number goes from 2 to 4"},
             {"seq,a\n5,1\n5,0\n", "goes from 5 to 5"},
             {"0.5,1\n0.25,0\n", "t.csv:1: column 1 holds \"0.5\""},
             {"time,a\n0.5,1\n0.25,0\n", "t.csv:2: column 1 \"time\" goes back"},
             {"0,0,1\n0,1,1\n0,2,0\n", "t.csv:3: column 2 holds \"2\""},
             {"t,u\n1,0\n1,1\n1,0\n", "holds only 0 and 1"},
             {"a,b,c\n1,0,\n1,1,\n", "t.csv:2: column 3 \"c\" is empty"},
             {"a,b\n1,0,1\n", "the header has 2 cells"},
             {"a,b\nlost,lost\n1,0\n", "t.csv:3: column 2 \"lost\" is a second choice"},
             {"a,b\nx,y\n1,0\n", "t.csv:2: \"x,y\" is a damaged row or a second header"},
             {"NaN\n1\n0\n", "t.csv:1: \"NaN\" is a damaged row"},
             {"0001\n0000\n", "t.csv:1: column 1 starts neither"},
             {"0 4\n1 5\n2 6\n", "--lossTraceFormat=sequence:1"},
             {"0\n1\n3\n", "--lossTraceFormat=sequence:1"},
         })
    {
        Context context(refusal.first);
        NC_CHECK_THROWS(Table(refusal.first), refusal.second);
    }
}

/// The first row is the one at risk: damaged, it could pass for a title and shift every packet.
void
DamagedCellIsNeverSkipped()
{
    for (const std::string separator : {",", ";", "\t", " "})
    {
        for (const std::string damage : {"", "x", "NaN", "#N/A", "-1", "0.5", "1x", "l"})
        {
            for (std::size_t at = 0; at < 3 * 5; ++at)
            {
                std::string rows;
                for (std::size_t cell = 0; cell < 3 * 5; ++cell)
                {
                    rows += cell == at ? damage : std::string(1, "101110011100011"[cell]);
                    rows += cell % 3 == 2 ? "\n" : separator;
                }
                Context context(rows);
                NC_CHECK_THROWS(Table(rows), "t.csv:");
                NC_CHECK_THROWS(Table(Text("a", separator, "b", separator, "c\n", rows)), "t.csv:");
            }
        }
    }
}

void
Encodings()
{
    const std::u16string text = u"Zo\u00EB\t\U0001F4E1\r\n1\t0\r\n1\t1\r\n0\t1\r\n1\t0\r\n";
    for (const bool bigEndian : {false, true})
    {
        for (const std::u16string mark : {u"\uFEFF", u""})
        {
            const auto trace = Table(Utf16(mark + text, bigEndian));
            NC_CHECK_EQ(Bits(trace), BITS);
            NC_CHECK_EQ(Join(trace.names), "Zo\xC3\xAB \xF0\x9F\x93\xA1");
        }
    }
    NC_CHECK_EQ(Bits(Table("Zo\xEB\n1\n0\n")), "10");
    NC_CHECK_EQ(Bits(Logs({Utf16(u"\uFEFF0 9\r\n2 9\r\n", false), "\xEF\xBB\xBF"})), "101 000");
    NC_CHECK_THROWS(Table(Utf16(text, false) + "1"), "not text");
    NC_CHECK_THROWS(Table(Utf16(text + char16_t{0xD800}, false)), "not text");
    NC_CHECK_THROWS(Table(std::string("1,0\n\0\0", 6)), "not text");
    NC_CHECK_THROWS(Table("PK\x03\x04"), "save it as CSV");
}

void
LogSpellings()
{
    for (const char* text : {
             "0\n1\n3\n",
             "0 12\r\n1 9\r\n3 254",
             "Receiver 3\n0 12\n1 9\n3 9\n",
             "Receiver 3\n0\t12\n1 9\n3\t9\n",
             "Packet log\nseq\trssi\n0\t12\n1\t9\n3\t9\n",
             "seq,rssi\n0,-40\n1,-41\n3,-40\n",
             "Receiver A\n\nSeq;RSSI\n0;-40,5\n# gap\n1;-41,0\n3;-40,5\n",
             "\"0\"\t\"ok\"\n\"1\"\t\"ok\"\n\"3\"\t\"ok\"\n",
             "0,2026-01-05 10:00\n1,2026-01-05 10:01\n3,2026-01-05 10:03\n",
             "0.000000000000000000e+00 4\n1.0 4\n003 4\n",
             "0,1\n1,0\n3,2\n",
             "1\n0\n3\n3\n",
         })
    {
        Context context(text);
        NC_CHECK_EQ(Bits(Logs({text, "1\n2\n"})), BITS);
    }
}

void
LogAlignment()
{
    const auto trace = Logs({"0\n4\n1\n", "", "# nothing\n", "seq rssi\n", "2\n"});
    NC_CHECK_EQ(Bits(trace), "11001 00000 00000 00000 00100");
    NC_CHECK(Notes(trace, "\"a\" has 0 repeated and 1 late"));
    NC_CHECK_EQ(Bits(Logs({"Paket Pegel\n0 7\n", "Paket Pegel\n"})), "1 0");
    NC_CHECK_EQ(Bits(Logs({"seq\n0\n2\n", "1\n3\n"})), "1010 0101");

    const auto late = Logs({"4000000001\n4000000003\n", "4000000000\n"});
    NC_CHECK_EQ(Bits(late), "0101 1000");
    NC_CHECK(Notes(late, "start at 4000000000"));
    NC_CHECK(Notes(Logs({"0\n1\n", "500\n"}), "501 packets, 99.7% lost"));
}

void
LogRefusals()
{
    for (const auto& refusal : Pairs{
             {"4094\n4095\n0\n", "run/b:3: the sequence number goes from 4095 to 0"},
             {Repeat("0\n1\n2\n3\n4\n", 2), "run/b:6: 1 repeated and 4 late"},
             {"7 0\n7 1\n7 2\n7 3\n", "column 2 is a second counter"},
             {Repeat("7 0\n", 4), "too many for one count"},
             {"0 4\n-1 4\n", "run/b:2: column 1 holds \"-1\", not a whole number"},
             {"0.25 17\n", "run/b:1:"},
             {"0,25 17\n", "run/b:1:"},
             {"0,25;17\n", "run/b:1:"},
             {"NaN 4\n1 4\n", "run/b:1:"},
             {"about 0,4\n1,4\n", "run/b:1:"},
             {"seq rssi\nx0 4\n1 4\n", "run/b:2:"},
             {",4\n1,4\n", "run/b:1:"},
             {"0\n1\n2\ndone\n", "run/b:4:"},
             {"time,rssi\n0,5\n", "so this is no trace of packets"},
             {"Recorded in the lab.\n", "run/b:1: no row starts with a number"},
             {"Packet logs from the lab\n", "no row starts with a number"},
             {"0,1\n1,0\n2,1\n", "column 2 (\"1\", \"0\") may mark the losses"},
             {"0\n9000000\n", "run/b:2: only 4 rows span the numbers 0 to 9000000"},
             {"0\n99999999999\n", "run/b:2: a trace of 2 user(s) may have at most"},
             {"99999999999\n", "run/b:1: a trace of 2 user(s) may have at most"},
             {"18446744073709551617\n", "at most 15 digits"},
         })
    {
        Context context(refusal.first);
        NC_CHECK_THROWS(Logs({"0\n2\n", refusal.first}), refusal.second);
    }
    NC_CHECK_THROWS(Logs({"", ""}), "run: no log has a frame");
}

void
Files()
{
    TempDir dir;
    const auto& path = dir.Path();
    NC_CHECK_THROWS(ReadLossTrace(path.string()), "no receiver logs");
    NC_CHECK_THROWS(ReadLossTrace((path / "absent").string()), "absent: cannot be read");
    NC_CHECK_THROWS(ReadLossTrace(""), "path is empty");

    Write(path / "rx10", "2\n");
    Write(path / "RX2", "1\n");
    Write(path / "rx1", "0\n");
    Write(path / "rx03", "");
    for (const char* other : {".DS_Store", "Thumbs.db", "rx1~", "README.txt", "rx1.bak"})
    {
        Write(path / other, "7\n");
    }
    std::filesystem::create_directory(path / "plots");
    const auto trace = ReadLossTrace(path.string());
    NC_CHECK_EQ(Join(trace.names), "rx1 RX2 rx03 rx10");
    NC_CHECK_EQ(Bits(trace), "100 010 000 001");
    NC_CHECK(Notes(trace, "\"README.txt\" and 2 more"));

    const auto table = path / "plots" / "table";
    Write(table, "1,0\n1,1\n0,1\n1,0\n");
    NC_CHECK_EQ(Bits(ReadLossTrace(table.string())), BITS);
    std::filesystem::resize_file(table, LossTrace::MAX_FILE_BYTES + 1);
    NC_CHECK_THROWS(ReadLossTrace(table.string()), "at most 1073741824 bytes");

    std::filesystem::create_symlink(path / "absent", path / "rx4");
    NC_CHECK_THROWS(ReadLossTrace(path.string()), "rx4: cannot be read");
}

void
Limits()
{
    const auto most = LossTrace::MAX_USERS;
    NC_CHECK_EQ(Table("7 " + Repeat("1 ", most)).names.size(), most);
    NC_CHECK_THROWS(Table(Repeat("1 ", most + 1), "sequence:none"), "at most 4096 users");
    NC_CHECK_THROWS(Table(Repeat("1 ", 10 * most), "sequence:none"), "at most 4096 users");
    NC_CHECK_EQ(Logs(Strings(most, "5\n")).names.size(), most);
    NC_CHECK_THROWS(Logs(Strings(most + 1, "5\n")), "at most 4096 users");
    NC_CHECK_THROWS(Logs(Strings(most, "0\n1\n1048576\n")), "at most 1048576 packets");
    NC_CHECK_THROWS(Logs({"0\n10000000\n"}), "at most 10000000 packets");

    const auto trace = Table(Repeat("1\n", 999'999) + "0\n");
    NC_CHECK_EQ(trace.received[0].size(), 1'000'000);
    NC_CHECK(trace.received[0].front() && !trace.received[0].back());
}

Suite g_suite("coded-broadcast-loss-trace",
              {{"tables as people save them", &TableSpellings},
               {"headers and titles", &TableHeaders},
               {"notices on tables", &TableNotices},
               {"ambiguous and broken tables", &TableRefusals},
               {"a damaged cell is never skipped", &DamagedCellIsNeverSkipped},
               {"encodings", &Encodings},
               {"logs as people save them", &LogSpellings},
               {"logs are aligned by number", &LogAlignment},
               {"ambiguous and broken logs", &LogRefusals},
               {"files and folders", &Files},
               {"limits", &Limits}});

} // namespace
