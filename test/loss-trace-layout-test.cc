/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "harness.h"
#include "loss-trace-samples.h"

#include <boost/algorithm/string/replace.hpp>
#include <random>

using namespace ns3::nc;
using namespace ns3::nc::test;

namespace
{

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
             {"seq,crc_ok\n0,1\n1,1\n3,1\n|seq,crc_ok\n0,0\n1,1\n2,1\n", BITS},
             {"seq,received\n0,9:00\n1,9:01\n3,9:03\n|seq,received\n1,9:01\n2,9:02\n", BITS},
             {"seq,node\n0,1\n1,1\n2,0\n3,1\n", "1101"},
             {"seq,rssi\n5,0\n6,1\n8,0\n", "1101"},
             // pandas: to_csv() with its index, once and twice; to_string(); a decimal comma
             {",seq,rssi\n0,0.0,-7\n1,1.0,-7\n2,3.0,-8\n|,seq,rssi\n0,1.0,-7\n1,2.0,-7\n", BITS},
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
             // A rate in a title, and a range in a cell, are not the summaries of iperf.
             {"Sent for 3 sec at 1 packets/sec\nseq\n0\n2\n", "101"},
             {"seq,band\n0,2.4-2.5\n2,2.4-2.5\n", "101"},
             {"fCnt,dr,channel\n0,5,0\n1,4,1\n3,5,0\n|fCnt,dr,channel\n1,4,1\n2,5,1\n", BITS},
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
    NC_CHECK_THROWS(Read("Loss trace\n1 500\n0 501\n1 502\n|"), "may mark the losses");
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
             {"ann,0\nbob,1\nann,1\nbob,2\nann,3\n", BITS, "user:1,sequence:2"},
             {"ann,1101\nbob,0110\n", BITS, "user:1,sequence:none,received:2"},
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
             {"seq,rssi\n0,-7\n1,\n3,-7\n", "1101", "lost:none"},
             {"seq,ok\n0,1\n1,1\n3,1\n|seq,ok\n0,0\n1,0\n1,1\n2,1\n", BITS, "sequence:seq"},
             {"seq,status\n0,0\n1,1\n2,0\n", "101", "ones:lost"},
             {"seq,status\n0,da\n2,da\n|seq,status\n0,weg\n", "101 000", "lost:2:weg"},
             {"fcnt,hops\n254,7\n255,7\n1,8\n2,8\n", "11011", "lost:none,wrap:8"},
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
        NC_CHECK_THROWS(Read(text), text.find('|') == text.npos ? "t.csv:" : "run");
    }
    NC_CHECK_THROWS(Read("# run\n0 0\n1 1\n2 3\n|0 1\n"),
                    "run/a:2: column 2 is a second counter; add --lossTraceFormat=sequence:1 if "
                    "column 1 is the sender's counter, or --lossTraceFormat=sequence:2 if");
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
                               "lost:none:x",
                               "received:1:x,ones:lost",
                               "sequence:1:x",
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
    NC_CHECK_THROWS(Read("time seq rssi\n1 5 -7\n2 -7\n", "lost:none"),
                    "t.csv:3: \"2 -7\" has 2 cell(s)");
}

void
WordsOfTheFormat()
{
    const std::string log = "seq,Status\n0,gut\n1,Gut\n2,\"weg, leider\"\n3,Fehler: 7\n4,gut\n";
    NC_CHECK_EQ(Bits(Read(log, "received:status:GUT")), "11001");
    NC_CHECK_EQ(Bits(Read(log, "'lost:2:weg, leider:\"Fehler: 7\"'")), "11001");
    NC_CHECK_EQ(Read("seq,x\n0,200\n1,408.0\n", "lost:x:408,lost:x:408").notice,
                "t.csv: 1 user, 2 packets, 50.0% lost; sequence numbers in column 1 \"seq\", "
                "\"408\" for lost in column 2 \"x\"");

    // A word that is misspelt or forgotten must not turn losses into receptions.
    NC_CHECK_THROWS(Read(log, "lost:2:Fehlr"), "has none of the words for lost");
    NC_CHECK_THROWS(Read(log, "received:2:gutt"), "has none of the words for received");
    NC_CHECK_THROWS(Read(log, "\"lost:2:weg, leider\""), "has several values besides");
    NC_CHECK_THROWS(Read("seq,x\n0,200\n1,408\n2,200\n3,503\n4,200\n5,200\n", "lost:x:408"),
                    "has several values besides");
    const std::string errors = "seq,x\n0,OK 9ms\n1,E7\n2,OK 8ms\n3,E8\n4,OK 12ms\n";
    NC_CHECK_THROWS(Read(errors, "lost:x:E7"), "has several values besides");
    NC_CHECK_EQ(Bits(Read(errors, "lost:x:E7:E8")), "10101");
    NC_CHECK_THROWS(Read(log, "sequence:1"), "--lossTraceFormat=sequence:1,lost:2:WORD ");
    NC_CHECK_THROWS(Read("seq,rssi\n0,-7\n1,-8\n", "received:all:x"), "no known column");

    const std::string manual =
        "Versuch;Ergebnis;Laufzeit\n1;Erfolg;12\n2;Fehler;\n3;Keine Antwort;\n";
    for (const char* format : {"received:Ergebnis:Erfolg",
                               "lost:Ergebnis:Fehler:Keine Antwort",
                               "lost:Laufzeit:empty,user:none"})
    {
        NC_CHECK_EQ(Bits(Read(manual, format)), "100");
    }

    // The words overrule what the reader knows.
    NC_CHECK_EQ(Bits(Read("seq,x\n0,N\n1,T\n2,N\n", "lost:2:T")), "101");
}

/// A log that could be of packets sent is not loss-free until its owner says so.
void
LogsWithNoGap()
{
    NC_CHECK_EQ(Bits(Read("seq\n0\n1\n2\n")), "111");
    NC_CHECK_EQ(Bits(Read("time,seq\n9:00,0\n9:01,1\n")), "11");
    for (const char* text : {"seq,rssi\n0,-70\n1,-99\n2,-71\n",
                             "seq,rssi\n0,-70\n2,-71\n1,-99\n",
                             "seq,rx_time\n0,5.1\n1,0\n2,5.3\n",
                             "0 200\n1 408\n2 200\n|0 200\n1 200\n"})
    {
        Context context(text);
        NC_CHECK_THROWS(Read(text), "no log has a gap");
        NC_CHECK_EQ(Bits(Read(text, "lost:none")).substr(0, 3), "111");
    }
    NC_CHECK_THROWS(Read("seq,flow,rx_time\n0,1,5.1\n1,1,0\n2,1,5.3\n"), "no log has a gap");

    // These could be signal levels, but they are delays, and 100 ms is the time limit.
    std::string delays;
    for (int i = 0; i < 12; ++i)
    {
        delays += Text(i, " ", i == 5 ? 100 : 3 + i * 7 % 12, "\n");
    }
    NC_CHECK_THROWS(Read(delays + "|" + delays), "no log has a gap");
    NC_CHECK_EQ(Bits(Read(delays + "|" + delays, "sequence:1,lost:2:100")),
                "111110111111 111110111111");
}

void
FolderHasOneLayout()
{
    // Each short log would be unclear if it were alone, whether it is the first file or the last.
    for (const auto& [log, bits] :
         std::vector<std::pair<std::string, std::string>>{{"0 0\n", "1000"},
                                                          {"0\n", "1000"},
                                                          {"1 1\n", "0100"},
                                                          {"0 0\n1 1\n", "1100"}})
    {
        Context context(log);
        for (const std::string other : {"0 9\n1 7\n2 9\n3 8\n", "seq rssi\n0 1\n1 0\n2 0\n3 1\n"})
        {
            NC_CHECK_EQ(Bits(Read(log + "|" + other)), bits + " 1111");
            NC_CHECK_EQ(Bits(Read(other + "|" + log)), "1111 " + bits);
        }
    }
    NC_CHECK_EQ(Bits(Read("0 0\n||")), "1 0 0");
    NC_CHECK_EQ(Bits(Read("7,1\n8,2\n|time,seq\n6,0\n9,3\n")), "0110 1001");
    NC_CHECK_THROWS(Read("time,seq\n6,0\n|seq,time\n1,7\n"),
                    "run/b:1: column 1 \"seq\" is \"time\"");
    NC_CHECK_THROWS(Read("x,y\n6,0\n|y,x\n1,7\n", "sequence:y"), "the same columns");
}

void
Mgen()
{
    const auto got = [](int number, int flow = 1, const std::string& source = "192.0.2.1") {
        return Text(
            "10:00:01.5 RECV proto>UDP flow>",
            flow,
            " seq>",
            number,
            " src>",
            source,
            "/5001 dst>224.1.2.3/5000 sent>10:00:01.4 size>64 gps>INVALID,999.0,999.0,-999\n");
    };
    const auto sent = [](int number, int flow = 1) {
        return Text("10:00:01.4 SEND proto>UDP flow>",
                    flow,
                    " seq>",
                    number,
                    " srcPort>5001 dst>224.1.2.3/5000 size>64\n");
    };
    const std::string start = "10:00:00.0 START Mgen Version 5.1.1\n";
    const std::string deaf = start + "10:00:00.1 LISTEN proto>UDP port>5000\n";
    const std::string error = "10:00:02.0 RERR type>checksum src>192.0.2.1/5001\n";
    const std::string sender = start + sent(0) + sent(1) + sent(2) + sent(3) + sent(9, 2);
    const auto trace = Read(deaf + got(1) + error + got(2) + "|" + deaf + "||" + sender);
    NC_CHECK_EQ(Bits(trace), "0110 0000 0000");
    NC_CHECK_EQ(
        trace.notice,
        "run: 3 users, 4 packets, 83.3% lost; MGEN's flow \"1@192.0.2.1/5001\"; not a user: "
        "the sender \"d\"");
    NC_CHECK_EQ(Bits(Read(sent(0) + got(0) + sent(1) + sent(2) + got(2) + sent(3))), "1010");

    const auto two = got(0) + got(5, 2) + got(2) + got(6, 2);
    NC_CHECK_EQ(Bits(Read(two, "flow:1")), "101");
    NC_CHECK_THROWS(Read(two, "flow:3"), "2 flow(s), and none is \"3\"");
    NC_CHECK_THROWS(Read(two, "flow:each"), "t.csv:2: this user has a second flow");
    const auto sources = got(0, 1, "2001:db8::1") + got(1) + got(2, 1, "2001:db8::1") + sent(7);
    NC_CHECK_EQ(Bits(Read(sources, "flow:1@2001:db8::1")), "101");
    NC_CHECK_THROWS(Read(sources, "flow:1"), "a trace is one");
    NC_CHECK_THROWS(Read(got(0) + "|" + deaf + sent(0) + "|" + deaf + sent(0)), "run/c: this log");

    NC_CHECK_THROWS(Read(deaf + "|" + sender), "no trace of packets");
    NC_CHECK_THROWS(Read(boost::replace_all_copy(got(0), "UDP", "TCP")), "no trace of packets");
    NC_CHECK_THROWS(Read(deaf + got(0) + deaf + got(0)), "t.csv:4: a second run");
    NC_CHECK_THROWS(Read(got(11) + got(12).substr(0, 38)), "t.csv:2:");
    NC_CHECK_THROWS(Read(got(0) + "|0.0 ON 1 UDP DST 224.1.2.3/5000\n"), "run/b: this is no log");
    NC_CHECK_THROWS(Read(got(0), "sequence:5"), "has no columns");
    NC_CHECK_THROWS(Read("1\n0\n", "flow:1"), "no log of MGEN");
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
               {"the format names the words for lost", &WordsOfTheFormat},
               {"logs with no gap", &LogsWithNoGap},
               {"a folder has one layout", &FolderHasOneLayout},
               {"the logs of MGEN", &Mgen},
               {"the output of ping", &Ping},
               {"random traces in each layout", &RandomTraces}});

} // namespace
