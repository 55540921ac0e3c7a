/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "harness.h"
#include "loss-trace-samples.h"

#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/split.hpp>
#include <random>

using namespace ns3::nc;
using namespace ns3::nc::test;

namespace
{

/// Read one file or, if \p text has a bar between its files, a folder.
LossTrace
Read(const std::string& text, const std::string& format = "")
{
    Strings files;
    boost::split(files, text, [](char c) { return c == '|'; });
    return files.size() == 1 ? Table(text, format) : Logs(files, format);
}

struct Sample
{
    std::string text;     ///< As Read() takes it
    std::string bits;     ///< The right reading
    std::string format{}; ///< What it needs
};

void
HeadingsDecide()
{
    for (const auto& [text, bits, format] : std::vector<Sample>{
             {"seq,received,rssi\n0,True,-7\n1,False,0\n|seq,received,rssi\n0,0,0\n1,1,-7\n",
              "10 01"},
             {"index,fcnt\n0,0\n1,1\n2,3\n|index,fcnt\n0,1\n1,2\n", BITS},
             {"time,seq\n9:00,0\n9:01,1\n9:03,3\n|time,seq\n9:01,1\n9:02,2\n", BITS},
             {"receiver,seq\nrx2,0\nrx10,1\nrx2,1\nrx10,2\nrx2,3\n", BITS},
             {"seq,user\n1,1\n2,1\n0,0\n1,0\n3,0\n", BITS},
             {"node lost\nb 1\na 0\nb 0\na 0\n", "11 01"},
             {"Packet lost\n0\n0\n1\n0\n", "1101"},
             {"seq,crc_ok\n0,1\n1,1\n3,1\n|seq,crc_ok\n0,0\n1,0\n1,1\n2,1\n", BITS},
             {"seq,received\n0,9:00\n1,9:01\n3,9:03\n|seq,received\n1,9:01\n2,9:02\n", BITS},
             {"seq,node\n0,1\n1,1\n2,0\n3,1\n", "1101"},
             {"seq,rssi\n5,0\n6,1\n8,0\n", "1101"},
             // pandas: to_csv() with its index, once and twice; to_string(); a decimal comma
             {",seq,rssi\n0,0.0,-7\n1,1.0,-7\n2,3.0,\n|,seq,rssi\n0,1.0,-7\n1,2.0,-7\n", BITS},
             {",Unnamed: 0,a,b\n0,0,1,0\n1,1,1,1\n2,2,0,1\n3,3,1,0\n", BITS},
             {"   user  seq\n0     a    0\n1     b    1\n2     a    2\n", "101 010"},
             {";a;b\n0;1,0;0,0\n1;1,0;1,0\n2;0,0;1,0\n3;1,0;0,0\n", BITS},
             // NumPy's savetxt()
             {"# seq lost\n0.0e+00 0.0e+00\n1.0e+00 1.0e+00\n", "10"},
             // Wireshark with a column added, then tshark -T fields -E header=y
             {"\"No.\",\"Time\",\"Protocol\",\"Sequence number\",\"Info\"\n"
              "\"1\",\"0.0\",\"802.11\",\"70\",\"Data, SN=70, FN=0\"\n"
              "\"2\",\"0.2\",\"802.11\",\"72\",\"Data, SN=72, FN=0\"\n",
              "101"},
             {"frame.number\tframe.time\trtp.seq\n1\tJan  5, 2026 10:00:00.1 UTC\t7\n"
              "2\tJan  5, 2026 10:00:00.3 UTC\t9\n",
              "101"},
             // Spreadsheets
             {"sep=;\nRun 7;;\n;;\nTime (s);Seq. No;Received?\n0,5;1;Yes\n1,0;2;No\n;;\n", "10"},
             {"Receiver ID,Packet #,Delivered\nAnn Lee,1,OK\nAnn Lee,2,LOST\n", "10"},
         })
    {
        Context context(text);
        NC_CHECK_EQ(Bits(Read(text)), bits);
        NC_CHECK_EQ(Bits(Read(boost::replace_all_copy(text, "\n", "\r\n"))), bits);
    }
    NC_CHECK_EQ(Read("receiver,seq\nb,0\na,1\nb,1\n").notice,
                "t.csv: 2 users, 2 packets, 25.0% lost; sequence numbers in column 2 \"seq\", "
                "users in column 1 \"receiver\", a row for each reception");
}

void
ClearShapes()
{
    NC_CHECK_EQ(Bits(Read("1\n1\n0\n1\n|0\n1\n1\n0\n")), BITS);
    NC_CHECK_EQ(Bits(Read("1101|0110\n")), BITS);
    NC_CHECK_EQ(Bits(Read("Loss trace\n1 0\n1 1\n0 1\n1 0\n")), BITS);
    NC_CHECK_THROWS(Read("Loss trace\n1 500\n0 501\n1 502\n|"), "is a second counter");
    NC_CHECK_EQ(Bits(Read(std::string(400, '1') + "0")), std::string(400, '1') + "0");
    NC_CHECK_EQ(Bits(Read("0 9\n2 8\n|1 0\n")), "101 010");
    NC_CHECK_EQ(Bits(Read("0 1000\n1 2000\n3 4000\n|1 2000\n2 3000\n")), BITS);
    NC_CHECK_EQ(Bits(Read("0\n0\n1\n0\n", "ones:lost")), "1101");
}

/// Each sample is refused with its line and the key to add, and is read rightly with the format.
void
FormatSettlesTheRest()
{
    for (const Sample& sample : std::vector<Sample>{
             {"0 0\n1 1\n2 3\n|0 1\n1 2\n", BITS, "sequence:2"},
             {"100 0\n120 1\n160 3\n|120 1\n140 2\n", BITS, "sequence:2"},
             {"0.1 0\n0.2 1\n0.4 3\n|0.2 1\n0.3 2\n", BITS, "sequence:2"},
             {"RX 0\nRX 1\nRX 3\n|RX 1\nRX 2\n", BITS, "sequence:2"},
             {"time,ctr\n5,0\n6,1\n8,3\n|time,ctr\n6,1\n7,2\n", BITS, "sequence:Ctr"},
             {"id,x\n0,0\n1,2\n|id,x\n0,4\n", "10100 00001", "sequence:x"},
             {"seq,fcnt\n0,0\n1,2\n|seq,fcnt\n0,1\n", "101 010", "sequence:fcnt"},
             {"No.,Protocol,x\n1,UDP,0\n4,UDP,2\n|No.,Protocol,x\n2,UDP,1\n",
              "101 010",
              "sequence:x"},
             {"1 0.1 0\n2 0.2 2\n|1 0.1 1\n", "101 010", "sequence:3"},
             {"0\n1\n3\n", "1101", "sequence:1"},
             {"0\n1\n|1\n", "11 01", "sequence:1"},
             {"seq,a\n2,1\n4,1\n", "101", "sequence:seq"},
             {"seq,a\n2,1\n4,0\n", "10", "sequence:none"},
             {"0,1\n1,1\n", "11", "sequence:1"},
             {"0,1\n1,1\n", "01 11", "sequence:none"},
             {"1,1,0\n", "1 1 0", "sequence:none"},
             {"seq,ok\n0,1\n1,0\n2,1\n|seq,ok\n0,1\n", "101 100", "sequence:1"},
             {"ann,0\nbob,1\nann,1\nbob,2\nann,3\n", BITS, "sequence:2,user:1"},
             {"ann,1101\nbob,0110\n", BITS, "sequence:none,user:1,received:2"},
             {"who,seq\na,0\nb,1\na,1\nb,2\na,3\n", BITS, "user:who"},
             {"who,received\na,1\nb,0\n", "1 0", "user:1"},
             {"node,seq\nx,0\ny,1\n|node,seq\nz,2\n", "100 010 001", "user:node"},
             {"0 1\n1 0\n|0 0\n1 1\n", "10 01", "received:2"},
             {"seq,state\n0,OK\n1,LOST\n|seq,state\n0,OK\n1,OK\n", "10 11", "received:state"},
             {"seq,bad,rssi\n0,0,-7\n1,1,-9\n", "10", "lost:bad"},
             {"user,seq,bad\na,0,0\na,1,1\n", "10", "lost:3"},
             {"seq,retry\n0,0\n1,1\n|seq,retry\n1,0\n", "11 01", "lost:none"},
             {"seq,rssi\n0,-7\n1,NaN\n|seq,rssi\n1,-7\n", "11 01", "lost:none"},
             {"seq,lost\n0,0\n2,1\n|seq,lost\n1,0\n", "101 010", "lost:none"},
             {"annLost\n0\n1\n", "10", "ones:lost"},
             {"seq,state\n0,Y\n1,N\n|seq,state\n0,Y\n1,Y\n", "10 11", "received:state"},
             {"seq,rx\n0,1\n1,0\n3,1\n", "1001", "sequence:seq"},
             {"a_lost,b_lost\n0,1\n0,0\n1,0\n0,1\n", BITS, "ones:lost"},
             {"low_loss,b\n1,0\n1,1\n0,1\n1,0\n", BITS, "ones:received"},
             {"254\n255\n1\n|255\n0\n", BITS, "wrap:8"},
             {"14\n15\n1\n|0\n", "1101 0010", "wrap:4"},
             {"seq,a\n255,1\n0,0\n", "10", "wrap:8"},
         })
    {
        const std::string& text = sample.text;
        const std::string& format = sample.format;
        Context context(text);
        NC_CHECK_EQ(Bits(Read(text, format)), sample.bits);
        NC_CHECK_THROWS(Read(text), "; add --lossTraceFormat=");
        NC_CHECK_THROWS(Read(text), format.substr(0, format.find(':') + 1));
        NC_CHECK_THROWS(Read(text), text.find('|') == text.npos ? "t.csv:" : "run/");
    }
    NC_CHECK_THROWS(
        Read("# run\n0 0\n1 1\n2 3\n|0 1\n"),
        "run/a:2: column 2 is a second counter; add --lossTraceFormat=sequence:2 or sequence:1");
}

void
WrongFormats()
{
    for (const char* format : {"x",
                               "seq:1",
                               "sequence:",
                               "wrap:0",
                               "wrap:49",
                               "wrap:x",
                               "ones:1",
                               "user:1,user:2",
                               "received:1,lost:2",
                               "lost:1,ones:lost",
                               ",wrap:8"})
    {
        Context context(format);
        NC_CHECK_THROWS(Read("1\n0\n", format), "--lossTraceFormat: ");
    }
    for (const char* format : {"sequence:3", "sequence:0", "user:who", "sequence:1,received:1"})
    {
        Context context(format);
        NC_CHECK_THROWS(Read("seq,a\n0,1\n1,0\n", format), "t.csv:2: --lossTraceFormat names");
    }
    NC_CHECK_THROWS(Read("0\n256\n|1\n", "wrap:8"), "run/a:2: this wrap needs");
    NC_CHECK_THROWS(Read("0\n2\n|5\n", "ones:lost"), "no known column of 1 and 0");
    NC_CHECK_THROWS(Read("1\n1\n0\n|1\n1\n"), "run/b:2: \"b\" has 2 of the 3 packets");
    NC_CHECK_THROWS(Read("seq,state\n0,good\n1,bad\n|seq,state\n"), "may mark the losses");
    NC_CHECK_THROWS(Read("seq rssi\nabout 0 4\n1 4\n|5 4\n"), "run/a:2:");
    NC_CHECK_THROWS(Read("user,seq\na,0\n,1\n"), "t.csv:3: column 1 \"user\" is empty");
    NC_CHECK_THROWS(Read("user,seq\na,0\nTotal,1\n"), "t.csv:3: column 1 \"user\" holds \"Total\"");
    NC_CHECK_THROWS(Read("time seq rssi\n1 5 -7\n2 -7\n"), "t.csv:3: \"2 -7\" has 2 cell(s)");
}

void
Ping()
{
    const auto reply = [](int number, int host = 1) {
        return Text("64 bytes from 192.0.2.", host, ": icmp_seq=", number, " ttl=64 time=1.5 ms\n");
    };
    const std::string start = "PING 192.0.2.1 (192.0.2.1) 56(84) bytes of data.\n";
    const std::string error = "From 192.0.2.9 icmp_seq=3 Destination Host Unreachable\n";
    const std::string end = "\n--- 192.0.2.1 ping statistics ---\n5 packets transmitted, 2 ";
    NC_CHECK_EQ(Bits(Read(start + reply(2) + error + reply(4))), "101");
    NC_CHECK_EQ(Bits(Read(start + reply(2) + reply(4) + end + "received, 60% packet loss")),
                "01010");
    NC_CHECK_EQ(Bits(Read(start + reply(1) + error + "|" + start)), "100 000");
    NC_CHECK_EQ(Bits(Read("PING h (192.0.2.1): 56 data bytes\nRequest timeout for icmp_seq 0\n" +
                          reply(1) + reply(3) + end + "packets received")),
                "01010");
    NC_CHECK_EQ(Bits(Read(reply(65535) + reply(1), "wrap:16")), "101");

    const auto broadcast =
        Read(start + reply(1, 7) + reply(2, 7) + reply(2, 12) + reply(3, 12) + reply(4, 7));
    NC_CHECK_EQ(Bits(broadcast), BITS);
    NC_CHECK_EQ(Join(broadcast.names), "192.0.2.7 192.0.2.12");
    NC_CHECK_THROWS(Read(start + reply(1) + start + reply(2)), "t.csv:3: a second run");
    NC_CHECK_THROWS(Read(start + "icmp_seq=1 ttl=64\n"), "t.csv:2: this reply");
    NC_CHECK_THROWS(Read(start + reply(-1)), "t.csv:2: this reply");
}

/// Random losses, written in each layout, must come back as they were.
void
RandomTraces()
{
    std::mt19937 random(1);
    for (int round = 0; round < 20; ++round)
    {
        const auto start = random() % 256;
        Strings bits(3);
        std::string log;
        std::string wrapped;
        std::string lost;
        std::string everyone = "seq\tstation\n";
        for (std::size_t user = 0; user < bits.size(); ++user)
        {
            const auto* bar = user == 0 ? "" : "|";
            log += bar;
            wrapped += bar;
            lost += Text(bar, "time;lost;seq\n");
            for (std::size_t i = 0; i < 600; ++i)
            {
                const bool heard = (user == 1 && i % 599 == 0) || random() % 4 > user;
                bits[user] += heard ? '1' : '0';
                log += heard ? Text(start + i, " ", random() % 3, "\n") : "";
                wrapped += heard ? Text((start + i) % 256, ",-70\n") : "";
                everyone += heard ? Text(start + i, "\t", user, "\n") : "";
                lost += Text(i, ",5;", !heard, ";", start + i, "\n");
            }
        }
        Context context(Text("round ", round));
        for (const auto& text : {log, lost, everyone, boost::join(bits, "|")})
        {
            NC_CHECK_EQ(Bits(Read(text)), Join(bits));
        }
        NC_CHECK_EQ(Bits(Read(wrapped, "wrap:8")), Join(bits));
        NC_CHECK_THROWS(Read(wrapped), "--lossTraceFormat=wrap:8");
    }
}

Suite g_suite("coded-broadcast-loss-trace-layout",
              {{"headings decide", &HeadingsDecide},
               {"shapes that mean one thing", &ClearShapes},
               {"the format settles the rest", &FormatSettlesTheRest},
               {"wrong formats and rows", &WrongFormats},
               {"the output of ping", &Ping},
               {"random traces in each layout", &RandomTraces}});

} // namespace
