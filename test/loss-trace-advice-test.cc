/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * Writes random losses in the layouts of real logs, and follows the reader's advice as an owner
 * would who knows what the columns mean. Every choice that is true of the log is tried.
 */

#include "harness.h"
#include "loss-trace-samples.h"

#include <boost/algorithm/string.hpp>
#include <random>

using namespace ns3::nc;
using namespace ns3::nc::test;

namespace
{

using boost::contains;

/// What the owner knows about a log.
struct Facts
{
    Strings pairs;       ///< Every pair of a format that is true
    std::string times{}; ///< The numbers of the columns that hold times, each one digit
};

Strings
Split(const std::string& text, const char* separators)
{
    Strings parts;
    return boost::split(parts, text, boost::is_any_of(separators));
}

/// @return the true pair that \p offered stands for, with COLUMN and WORD filled in, or nothing
std::string
Match(const std::string& offered, const Facts& facts)
{
    const auto parts = Split(offered, ":");
    for (const auto& pair : facts.pairs)
    {
        const auto known = Split(pair, ":");
        const bool isColumn = known[1].size() == 1;
        const bool fits =
            parts[0] == known[0] && (parts[1] == known[1] || (parts[1] == "COLUMN" && isColumn));
        if (pair == offered ||
            (fits && (parts.size() > 2) == (known.size() > 2) && !contains(offered, "flow")))
        {
            return pair;
        }
    }
    return "";
}

/// @return the formats that \p refusal offers and that are true
Strings
TrueOffers(const std::string& refusal, const Facts& facts)
{
    const std::string flag = " --lossTraceFormat=";
    Strings formats;
    for (auto at = refusal.find(flag); at != refusal.npos; at = refusal.find(flag, at + 1))
    {
        const auto start = at + flag.size();
        auto pairs = Split(refusal.substr(start, refusal.find(' ', start) - start), ",");
        for (auto& pair : pairs)
        {
            Context context(refusal);
            NC_CHECK(!contains(pair, "sequence:COLUMN"));
            NC_CHECK(!contains(pair, "sequence:") || !contains(facts.times, pair.substr(9)));
            pair = Match(pair, facts);
        }
        if (std::count(pairs.begin(), pairs.end(), "") == 0)
        {
            formats.push_back(boost::join(pairs, ","));
        }
    }
    return formats;
}

/// Check that each true way through the advice ends in \p bits or, if that is empty, in no trace.
void
Follow(const std::string& text,
       const Facts& facts,
       const std::string& bits,
       const std::string& format = "",
       int steps = 0)
{
    Context context("format " + format);
    NC_CHECK(steps <= 4);
    std::string reading;
    std::string refusal;
    try
    {
        reading = Bits(Read(text, format));
    }
    catch (const std::runtime_error& error)
    {
        refusal = error.what();
    }
    const auto offers = TrueOffers(refusal, facts);
    for (const auto& offer : offers)
    {
        Follow(text, facts, bits, offer, steps + 1);
    }
    if (offers.empty())
    {
        Context last(refusal);
        NC_CHECK_EQ(reading, bits);
        NC_CHECK(!bits.empty() || contains(refusal, "no trace of packets") ||
                 contains(refusal, "do not show which packets were lost"));
    }
}

/**
 * A kind of log. In its rows, {n} is the packet's number, {byte} that in 8 bits, {i} the row's, {u}
 * the user's and {r} a random measurement. {ms}, {s} and {clock} are times.
 */
struct Layout
{
    std::string header;
    std::string received;
    Strings lost; ///< Its rows for a lost packet, used in turn; none if it leaves such packets out
    Facts facts;
};

std::string
Fill(std::string row, std::size_t packet, std::size_t index, std::size_t user, std::mt19937& random)
{
    boost::replace_all(row, "{n}", Text(packet + 1));
    boost::replace_all(row, "{byte}", Text((packet + 230) % 256));
    boost::replace_all(row, "{i}", Text(index));
    boost::replace_all(row, "{u}", Text(user + 1));
    boost::replace_all(row, "{r}", Text(10 + random() % 80));
    boost::replace_all(row, "{ms}", Text(20 * packet + random() % 3));
    boost::replace_all(row, "{s}", Text(1'767'607'200 + packet));
    boost::replace_all(row, "{clock}", Text("10:", 10 + packet / 50, ":", 10 + packet % 50));
    return row + "\n";
}

/// The losses of three users. The first hears the ends of the trace, and loses its third packet.
Strings
DrawLosses(std::mt19937& random)
{
    Strings users(3);
    const std::size_t packets = 40 + random() % 40;
    for (auto& user : users)
    {
        const auto percent = &user == &users[0] ? 10 + random() % 40 : random() % 5 * 25;
        while (user.size() < packets)
        {
            user += random() % 100 < percent ? '0' : '1';
        }
        user[1] = '1'; // a file for all users cannot show one who has no row
    }
    users[0].replace(0, 5, "11010").back() = '1';
    return users;
}

/// @return a folder, or one file if the rows name their user; \p hole is a lost packet with no row
std::string
Write(const Layout& layout, const Strings& users, std::size_t hole, std::mt19937& random)
{
    const bool isLong = contains(layout.received, "{u}");
    Strings files(isLong ? 1 : users.size(), layout.header);
    std::vector<std::size_t> rows(files.size());
    std::size_t losses = 0;
    for (std::size_t packet = 0; packet < users[0].size(); ++packet)
    {
        for (std::size_t user = 0; user < users.size(); ++user)
        {
            const auto file = isLong ? 0 : user;
            const bool isHeard = users[user][packet] == '1';
            if (isHeard || (!layout.lost.empty() && (user != 0 || packet != hole)))
            {
                const auto& row =
                    isHeard ? layout.received : layout.lost[losses++ % layout.lost.size()];
                files[file] += Fill(row, packet, rows[file]++, user, random);
            }
        }
    }
    return boost::join(files, "|");
}

/// Follow the advice on random losses in each layout, for one user and for three.
void
FollowAll(const std::vector<Layout>& layouts, bool withHole)
{
    std::mt19937 random(1);
    for (auto layout : layouts)
    {
        auto& pairs = layout.facts.pairs;
        if (layout.lost.empty() || !withHole)
        {
            pairs.emplace_back(layout.lost.empty() ? "lost:none" : "sequence:none");
        }
        if (!contains(layout.received, "{u}"))
        {
            pairs.emplace_back("user:none");
        }
        for (int round = 0; round < 8; ++round)
        {
            auto users = DrawLosses(random);
            users.resize(round % 2 == 0 ? 3 : 1);
            const auto text = Write(layout, users, withHole ? 2 : SIZE_MAX, random);
            Context context(text);
            Follow(text, layout.facts, Join(users));
        }
    }
}

void
OutcomesInAnyWords()
{
    const std::vector<Layout> layouts{
        {"Try,Time,Result,Round trip (ms)\n",
         "{n},2026-01-05 {clock},Reply,{r}",
         {"{n},2026-01-05 {clock},No/reply,3000"},
         {{"sequence:1", "lost:3:No/reply", "received:3:Reply"}, "24"}},
        {"Versuch;Zeit;Ergebnis\n",
         "{n};{s};Erfolg",
         {"{n};{s};Zeitüberschreitung", "{n};{s};Fehler"},
         {{"sequence:1", "lost:3:Fehler:Zeitüberschreitung", "received:3:Erfolg"}, "2"}},
        {"时间,序号,状态\n",
         "{ms},{n},成功",
         {"{ms},{n},丢失"},
         {{"sequence:2", "lost:3:丢失", "received:3:成功"}, "1"}},
        {"seq,received\n",
         "{n},ja",
         {"{n},nein"},
         {{"sequence:1", "lost:2:nein", "received:2:ja"}}},
        {"seq,rx\n", "{n},igen", {"{n},nem"}, {{"sequence:1", "lost:2:nem", "received:2:igen"}}},
        {"seq,band,info\n",
         "{n},b{r},OK",
         {"{n},b{r},perdu"},
         {{"sequence:1", "lost:3:perdu", "received:3:OK"}}},
        {"",
         "{n} bien {r}",
         {"{n} perdido"},
         {{"sequence:1", "lost:2:perdido", "received:2:bien"}}},
        {"", "{n}", {"{n} verloren"}, {{"sequence:1", "lost:2:verloren", "received:2:empty"}}},
        {"seq,http\n",
         "{n},200",
         {"{n},408", "{n},503"},
         {{"sequence:1", "lost:2:408:503", "received:2:200"}}},
        {"Nummer,Rückgabe\n", "{n},0", {"{n},110"}, {{"sequence:1", "lost:2:110", "received:2:0"}}},
        {"seq,status\n",
         "{n},0",
         {"{n},1"},
         {{"sequence:1", "lost:2:1", "received:2:0", "ones:lost"}}},
        {"seq,rtt\n",
         "{n},{r}.5",
         {"{n},timeout", "{n},"},
         {{"sequence:1", "lost:2:timeout:empty"}, "2"}},
        {"seq,sent,received\n",
         "{n},{s},{s}.2",
         {"{n},{s},"},
         {{"sequence:1", "lost:3:empty"}, "23"}},
        {"Knoten,Nummer,Ausgang\n",
         "k{u},{n},da",
         {"k{u},{n},weg"},
         {{"user:1", "sequence:2", "lost:3:weg", "received:3:da"}}},
        {"time,node,seq,code\n",
         "{ms},{u},{n},200",
         {"{ms},{u},{n},504"},
         {{"user:2", "sequence:3", "lost:4:504", "received:4:200"}, "1"}},
    };
    FollowAll(layouts, false);
    FollowAll(layouts, true); // one gap does not show that the other rows are receptions
}

void
OutcomesThatOnlyFullLogsShow()
{
    FollowAll({{"seq,rtt\n", "{n},{r}", {"{n},-1"}, {{"sequence:1", "lost:2:-1"}, "2"}},
               {"seq,id\n", "{n},{n}", {"{n},-1"}, {{"sequence:1", "lost:2:-1"}}},
               {"seq,rssi\n", "{n},-{r}", {"{n},-100"}, {{"sequence:1", "lost:2:-100"}}},
               {"seq,tx_time,rx_time\n",
                "{n},{s},{s}",
                {"{n},{s},0"},
                {{"sequence:1", "lost:3:0"}, "23"}},
               {"", "{n} 200", {"{n} 408"}, {{"sequence:1", "lost:2:408", "received:2:200"}}},
               {"", "{n},{r}", {"{n},0"}, {{"sequence:1", "lost:2:0"}}},
               {"Uhrzeit,Antwort\n",
                "{clock},ja",
                {"{clock},nein"},
                {{"lost:2:nein", "received:2:ja"}, "1"}},
               {"", "{s},up", {"{s},down"}, {{"lost:2:down", "received:2:up"}, "1"}}},
              false);
}

void
TimesAreNotCounters()
{
    FollowAll({{"", "{s} {n} -{r}", {}, {{"sequence:2"}, "1"}},
               {"", "{s}000,{n}", {}, {{"sequence:2"}, "1"}},
               {"", "{ms} {n}", {}, {{"sequence:2"}, "1"}},
               {"", "{n} {ms}", {}, {{"sequence:1"}, "2"}},
               {"", "{i} {ms} {n}", {}, {{"sequence:3"}, "2"}},
               {"", "{clock} RX {byte} {r}", {}, {{"sequence:3", "wrap:8"}, "1"}},
               {"", "RX {s} {n}", {}, {{"sequence:3"}, "2"}},
               {"Zeit (s);Zähler;Pegel\n", "{n};{n};-{r}", {}, {{"sequence:2"}, "1"}},
               {"Empfänger,Zeit,Zähler\n", "e{u},{s},{n}", {}, {{"user:1", "sequence:3"}, "2"}},
               {"", "{ms} {u}0 {n}", {}, {{"user:2", "sequence:3"}, "1"}}},
              false);
}

void
MgenFlows()
{
    const auto got = [](const std::string& flow, const char* number, const char* host) {
        return Text("{clock}.1 RECV proto>UDP flow>",
                    flow,
                    " seq>",
                    number,
                    " src>192.0.2.",
                    host,
                    "/5001 dst>224.1.2.3/5000 sent>{clock}.0 size>64");
    };
    const std::string start = "09:59:59.0 START Mgen Version 5.1.1\n"
                              "09:59:59.1 LISTEN proto>UDP port>5000\n"
                              "09:59:59.2 JOIN group>224.1.2.3 interface>wlan0\n";
    const std::string sent =
        "{clock}.0 SEND proto>UDP flow>1 seq>{n} srcPort>5001 dst>224.1.2.3/5000 size>64";
    const auto own = got("1", "{n}", "1");
    const Facts facts{{"flow:1@192.0.2.1/5001"}};
    FollowAll({{start, own, {}, facts},
               {"", sent + "\n" + own, {sent}, facts},
               {start, own + "\n" + got("2", "{i}", "1"), {got("2", "{i}", "1")}, facts},
               {start, own + "\n" + got("1", "{n}", "7"), {got("1", "{n}", "7")}, facts}},
              false);
}

void
RetriesAndTables()
{
    // Each packet arrives in the end, yet the channel lost some of what was sent.
    const std::string a = "0,1,ok\n1,1,lost\n1,2,ok\n2,1,ok\n";
    const std::string b = "0,1,lost\n0,2,ok\n1,1,ok\n2,1,lost\n2,2,ok\n";
    const Facts retries{{"sequence:none", "user:none", "lost:3:lost", "received:3:ok"}};
    for (const std::string header : {"", "seq,try,delivered\n", "Paket,Versuch,Ausgang\n"})
    {
        Context context(header);
        Follow(header + a + "|" + header + b, retries, "1011 0110");
    }
    Follow("seq,try,lost\n0,1,0\n1,1,1\n1,2,0\n", retries, "101");
    Follow("node,seq,ok\na,0,1\nb,0,0\nb,0,1\na,1,1\n", retries, "11 01");

    const Facts table{{"sequence:1", "lost:all:weg", "received:all:da"}};
    Follow("Paket,Anna,Bernd\n0,da,weg\n1,da,da\n2,weg,da\n3,da,weg\n", table, BITS);
    Follow("Paket,Anna,Bernd\n0,da,da\n1,da,weg\n", table, "11 10");
}

void
SummariesAreNoTraces()
{
    std::mt19937 random(1);
    const std::string iperf = "[  5] local 192.0.2.2 port 5201 connected to 192.0.2.1 port 40000\n"
                              "[ ID] Interval Transfer Bitrate Jitter Lost/Total Datagrams\n";
    const std::vector<Layout> iperfs{
        {"",
         "2026010510{n}00,192.0.2.2,5001,192.0.2.1,40000,3,{i}.0-{n}.0,1250{r},10{r}00,0.04,{i},"
         "100,{i}.000,0",
         {},
         {}},
        {iperf,
         "[  3]  {i}.0- {n}.0 sec  1{r} KBytes  1.05 Mbits/sec  0.01 ms  {i}/  {r} (0%)",
         {},
         {}},
        {iperf,
         "[  5]   {i}.00-{n}.00   sec   1{r} KBytes  1.05 Mbits/sec  0.01 ms  {i}/{r} (0%)",
         {},
         {}},
        {"{\n\"intervals\": [{\n",
         "\"start\": {i},\n\"bits_per_second\": 10{r}00,\n\"packets\": {r}",
         {},
         {}}};
    const std::vector<Layout> others{
        {"second,sent,lost\n", "{n},100,{r}", {}, {{"user:none"}, "1"}},
        {"Intervall;gesendet;verloren\n", "{n};100;{r}", {}, {{"user:none"}}},
        {"", "{s} {r}", {}, {{"user:none", "lost:none"}, "1"}},
        {"", "{ms},-{r}", {}, {{"user:none", "lost:none"}, "1"}},
        {"No.,Time,Protocol,Length\n", "{n},{ms},UDP,{r}", {}, {{"user:none", "lost:none"}, "2"}},
        {"index,epoch,rssi\n", "{i},{s},-{r}", {}, {{"user:none", "lost:none"}, "2"}}};
    for (const auto& users : {Strings{std::string(30, '1')}, Strings(2, std::string(30, '1'))})
    {
        for (const auto& layout : iperfs)
        {
            const auto text = Write(layout, users, 0, random);
            Context context(text);
            NC_CHECK_THROWS(Read(text), "no trace of packets");
            NC_CHECK_THROWS(Read(text, "sequence:1,user:none,lost:none"), "no trace of packets");
        }
        for (const auto& layout : others)
        {
            const auto text = Write(layout, users, 0, random);
            Context context(text);
            Follow(text, layout.facts, "");
        }
    }
}

Suite g_suite("coded-broadcast-loss-trace-advice",
              {{"outcomes in any words", &OutcomesInAnyWords},
               {"outcomes that only a log with no gap shows", &OutcomesThatOnlyFullLogsShow},
               {"times are not counters", &TimesAreNotCounters},
               {"the flows of MGEN", &MgenFlows},
               {"retries, and tables of words", &RetriesAndTables},
               {"summaries are no traces", &SummariesAreNoTraces}});

} // namespace
