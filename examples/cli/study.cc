/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "study.h"

#include "output.h"

#include "ns3/double.h"
#include "ns3/rng-seed-manager.h"

#include <boost/algorithm/string/split.hpp>
#include <filesystem>
#include <iostream>
#include <unistd.h>
#include <utility>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace ns3::nc::cli
{
namespace
{

/// How many runs that end badly are explained one by one.
constexpr uint32_t MOST_EXPLAINED = 5;

Ptr<RandomErasureProcess>
MakeProcess(const Flags& flags, const std::string& rate, const std::string& burst)
{
    const auto process = CreateObject<RandomErasureProcess>();
    process->SetAttribute("LossRate", DoubleValue(flags.GetReal(rate, 0, 1)));
    process->SetAttribute("BurstLength", DoubleValue(flags.GetReal(burst, 0, 1e6)));
    process->SetAttribute("SharedLossRate", DoubleValue(0));
    flags.Blame({rate, burst}, [&] { process->IsErased(0, 0, 0); });
    return process;
}

/// Refuse to write a CSV file over the file that the flag \p other names.
void
ProtectFromCsv(const Flags& flags, const std::string& other)
{
    namespace fs = std::filesystem;
    for (const std::string csv : {"csv", "userCsv"})
    {
        if (csv == other || !flags.IsChanged(csv) || !flags.IsChanged(other))
        {
            continue;
        }
        const fs::path written = flags.GetText(csv);
        const fs::path kept = flags.GetText(other);
        if (std::error_code absent; fs::equivalent(written, kept, absent) ||
                                    fs::weakly_canonical(fs::current_path() / written, absent) ==
                                        fs::weakly_canonical(fs::current_path() / kept, absent))
        {
            flags.Refuse(csv, "would overwrite the file of --" + other);
        }
    }
}

/// @return the packets of the data that the flags name, or MAX_PACKETS if they name none
uint64_t
CountPackets(const Flags& flags, Study::Model model)
{
    if (model != Study::WIFI || !(flags.IsChanged("input") || flags.IsChanged("bytes")))
    {
        return MAX_PACKETS;
    }
    Layout layout;
    layout.packetSize = flags.GetWhole("packetSize", 0, MAX_PACKET_SIZE);
    layout.length = flags.IsChanged("input") ? std::filesystem::file_size(flags.GetText("input"))
                                             : flags.GetWholeOrAuto("bytes", 0, INT64_MAX);
    return layout.CountPackets();
}

/**
 * Keep the memory that one run frees for the next. At some sizes of the heap glibc would return it
 * to the kernel, and the page faults that fetch it back would count as coding time.
 */
void
KeepFreedMemory()
{
#ifdef __GLIBC__
    mallopt(M_TRIM_THRESHOLD, -1);
    mallopt(M_MMAP_THRESHOLD, 32 << 20); // The call above stops it from rising to this by itself.
#endif
}

} // namespace

void
Study::Declare(Flags& flags, Model model)
{
    const bool wifi = model == WIFI;
    flags.Add("scheme",
              "hedged",
              "gh, oh, gh-sbes, fh-sbes, hedged, sparse, rlnc, chunked, lt, idnc, arq or a TypeId "
              "name; a comma-separated list compares them");
    flags.Add("users", "40", "K, the number of users; with relays, the number on each hop");
    flags.Add("packets",
              "32",
              wifi ? "N, the packets per generation; with auto the source chooses it"
                   : "N, the packets per generation");
    flags.Add("hops", "1", "How many senders form a chain: the source and then the relays");
    flags.Add("relay",
              "recode",
              wifi ? "What relays do: recode, or decode first"
                   : "What relays do: recode, decode first, or only forward");
    flags.Add("field",
              "auto",
              "q, the size of the field; auto takes the size that suits the scheme");
    flags.Add("packetSize", wifi ? "1024" : "0", "Payload bytes; 0 carries coefficients only");
    flags.Add("loss",
              wifi ? "auto" : "0.3",
              wifi ? "The probability that a user's data packet is erased; auto is 0.3, or 0 if a "
                     "radius is given"
                   : "The probability that a user loses a data packet");
    flags.Add("burst", "0", "The mean length of a burst of losses; 0 for independent ones");
    flags.Add("lossSpread",
              "0",
              "The users' loss rates run evenly from loss minus this to loss plus this");
    flags.Add("sharedLoss", "0", "The probability of a further loss that strikes all users");
    flags.Add("lossTrace",
              "none",
              "A file or folder of recorded losses to replay in place of random ones; it sets the "
              "number of users");
    flags.Add("lossTraceFormat",
              "none",
              "How to read the trace, as key:value pairs with commas between them. The keys "
              "sequence, user, received and lost name a column; ones:lost inverts a table; "
              "wrap:BITS unwraps a counter");
    flags.Add(
        "feedback",
        "auto",
        "What the users report: ack, cumulative, done, none, or auto for what the scheme needs");
    flags.Add("redundancy", "3", "While no report has come: packets sent for each packet of data");
    flags.Add("feedbackLoss", "0", "The probability that a report is erased");
    flags.Add("feedbackBurst", "0", "The mean length of a burst of erased reports");
    flags.Add(
        "reportEvery",
        wifi ? "auto" : "1",
        "Packets between cumulative reports after the uncoded phase; 1 is after every packet");
    flags.Add("patience",
              "auto",
              "Stop waiting for a user that has made no progress for so many packets");
    flags.Add("runs",
              wifi ? "1" : "100",
              "How many runs; the first uses RngRun, the next RngRun + 1, and so on");
    flags.Add("csv",
              "none",
              "A CSV file to write, with a row for each scheme and run; - is standard output");
    flags.Add("userCsv", "none", "A CSV file to write, with a row for each scheme, run and user");
    flags.Overrule("ns3::RandomErasureProcess");
    flags.Overrule("ns3::CodedBroadcastFeedbackChannel");
    if (!wifi)
    {
        flags.Overrule("ns3::CodedBroadcast");
    }
    flags.Add("check", "false", "Check the flags, and run nothing");
    flags.Add("printVersions", "false", "Print the module's and ns-3's versions, and run nothing");
}

Study::Study(const Flags& flags, Model model)
    : m_flags(flags),
      m_model(model),
      m_runs(flags.GetWhole("runs", 1, 100'000'000))
{
    boost::split(m_schemes, flags.GetText("scheme"), [](char c) { return c == ','; });
    m_settings.users = flags.GetWhole("users", 1, MAX_USERS);
    m_settings.packets = ChoosesPackets() ? 32 : flags.GetWhole("packets", 1, MAX_PACKETS);
    m_settings.hops = flags.GetWhole("hops", 1, 200);
    std::vector<std::string> relays{"recode", "decode", "forward"};
    relays.resize(model == WIFI ? 2 : 3);
    m_settings.relay = SlottedExperiment::Relay(flags.GetChoice("relay", relays));
    m_settings.fieldSize = flags.GetWholeOrAuto("field", 2, 65536);
    m_settings.packetSize = flags.GetWhole("packetSize", 0, MAX_PACKET_SIZE);
    m_settings.feedback =
        Feedback(flags.GetChoice("feedback", {"auto", "ack", "cumulative", "done", "none"}));
    m_settings.redundancy = flags.GetReal("redundancy", 1, MAX_REDUNDANCY);
    if (model == SLOTTED && flags.IsChanged("redundancy") && m_settings.feedback != FEEDBACK_NONE)
    {
        flags.Refuse("redundancy", "needs --feedback=none");
    }
    m_settings.reportEvery = flags.GetWholeOrAuto("reportEvery", 1, Report::WINDOW / 2);
    m_settings.patience = flags.GetWholeOrAuto("patience", 1, 1 << 30);
    if (m_settings.reportEvery > 1 && m_settings.feedback != FEEDBACK_AUTO &&
        m_settings.feedback != FEEDBACK_CUMULATIVE)
    {
        flags.Refuse("reportEvery", "applies to cumulative feedback only");
    }
    m_settings.feedbackErasures = MakeProcess(flags, "feedbackLoss", "feedbackBurst");
    ReadErasures();
    ProtectFromCsv(flags, "lossTrace");
    ProtectFromCsv(flags, "csv");
    if (model == WIFI)
    {
        ProtectFromCsv(flags, "input");
    }
    for (const auto& scheme : m_schemes)
    {
        flags.Blame({"scheme"}, [&] { Scheme::Lookup(scheme); });
        if (std::count(m_schemes.begin(), m_schemes.end(), scheme) > 1)
        {
            flags.Refuse("scheme", "names " + scheme + " twice");
        }
        flags.Blame(
            {"scheme", "users", "packets", "field", "packetSize", "feedback", "hops", "relay"},
            [&] {
                SlottedExperiment settings = GetSettings(scheme);
                settings.packets = std::min<uint64_t>(settings.packets, CountPackets(flags, model));
                settings.Validate();
            });
    }
}

void
Study::ReadErasures()
{
    const auto process = MakeProcess(m_flags, "loss", "burst");
    const double loss = m_flags.GetReal("loss", 0, 1);
    if (loss == 0 && m_flags.IsChanged("lossSpread"))
    {
        m_flags.Refuse("lossSpread", "needs --loss above 0");
    }
    const double spread = m_flags.GetReal("lossSpread", 0, std::min(loss, 1 - loss) + 1e-12);
    process->SetAttribute("SharedLossRate", DoubleValue(m_flags.GetReal("sharedLoss", 0, 1)));
    m_settings.erasures = process;

    if (m_flags.IsChanged("lossTrace"))
    {
        for (const char* name : {"loss", "burst", "lossSpread", "sharedLoss", "hops"})
        {
            if (m_flags.IsChanged(name))
            {
                m_flags.Refuse(name, "does not go with --lossTrace, which decides every loss");
            }
        }
        m_trace = CreateObject<TraceErasureProcess>();
        m_trace->Load(m_flags.GetText("lossTrace"),
                      m_flags.IsChanged("lossTraceFormat") ? m_flags.GetText("lossTraceFormat")
                                                           : "");
        m_settings.erasures = m_trace;
        const uint32_t asked = std::exchange(m_settings.users, m_trace->GetUserNames().size());
        if (m_flags.IsChanged("users") && asked != m_settings.users)
        {
            std::cerr << "--users=" << asked << " is ignored: the loss trace has "
                      << m_settings.users << " users\n";
        }
        return;
    }

    if (m_flags.IsChanged("lossTraceFormat"))
    {
        m_flags.Refuse("lossTraceFormat", "needs --lossTrace");
    }
    for (uint32_t user = 0; user < m_settings.users; ++user)
    {
        const double place = m_settings.users == 1 ? 0 : 2.0 * user / (m_settings.users - 1) - 1;
        m_lossRates.push_back(std::clamp(loss + place * spread, 0.0, 1.0));
        process->SetUserLossRate(user, m_lossRates.back());
        m_flags.Blame({"loss", "lossSpread", "burst"}, [&] { process->IsErased(user, 0, 0); });
    }
    if (const double shared = m_flags.GetReal("sharedLoss", 0, 1); shared > 0)
    {
        // A user with no losses of its own makes the process look at the shared ones. It comes
        // after the users and the relay.
        const uint32_t spare = m_settings.users + 1;
        process->SetUserLossRate(spare, 0);
        m_flags.Blame({"sharedLoss", "burst"}, [&] { process->IsErased(spare, 0, 0); });
    }
    if (m_flags.IsChanged("burst") || m_flags.IsChanged("sharedLoss") || loss + spread > 0.99 ||
        m_settings.hops > 1)
    {
        m_lossRates.clear();
    }
}

SlottedExperiment
Study::GetSettings(const std::string& scheme) const
{
    SlottedExperiment settings = m_settings;
    settings.scheme = Scheme::Create(scheme);
    return settings;
}

std::string
Study::Name(const std::vector<uint32_t>& users) const
{
    constexpr size_t MOST_NAMED = 20;
    std::string text = users.size() == 1 ? "user" : "users";
    for (size_t i = 0; i < std::min(users.size(), MOST_NAMED); ++i)
    {
        text += (i == 0 ? " " : ", ") + std::to_string(users[i]);
        text += m_trace ? " (" + m_trace->GetUserNames()[users[i]] + ")" : "";
    }
    return text + (users.size() > MOST_NAMED
                       ? " and " + std::to_string(users.size() - MOST_NAMED) + " more"
                       : "");
}

void
Study::Explain(const std::string& label, const CodedBroadcastResult& result) const
{
    std::cerr << label << ": ";
    if (!result.unfinished.empty())
    {
        std::cerr << Name(result.unfinished) << " did not finish; ";
    }
    if (result.givenUp.empty())
    {
        std::cerr << (m_settings.feedback == FEEDBACK_NONE ? "raise --redundancy\n"
                                                           : "the source never heard of them\n");
        return;
    }
    std::cerr << (m_settings.hops > 1 ? "the senders" : "the source") << " gave up on "
              << Name(result.givenUp) << ", because no report showed progress (see --patience)\n";
}

int
Study::Run(const std::function<Row(const std::string&)>& runOnce) const
{
    if (m_flags.GetSwitch("printVersions"))
    {
        std::cout << "coded-broadcast " NC_MODULE_VERSION "\nns-3 " NC_NS3_VERSION "\n";
        return 0;
    }
    if (m_flags.GetSwitch("check"))
    {
        return 0;
    }

    KeepFreedMemory();
    Output output(m_flags,
                  m_model,
                  m_settings.users,
                  m_trace ? m_trace->GetUserNames() : std::vector<std::string>());
    const uint64_t firstRun = RngSeedManager::GetRun();
    const bool terminal =
        isatty(STDERR_FILENO) && HasSeveralRows() && m_flags.GetText("csv") != "-";
    uint64_t troubled = 0;
    for (const auto& scheme : m_schemes)
    {
        for (uint32_t i = 0; i < m_runs; ++i)
        {
            if (terminal && i % (m_runs / 200 + 1) == 0)
            {
                std::cerr << scheme << ": run " << i + 1 << " of " << m_runs << "\33[K\r";
            }
            RngSeedManager::SetRun(firstRun + i);
            const Row row = runOnce(scheme);
            const std::string label = scheme + ", run " + std::to_string(firstRun + i);
            if (row.result.corrupt > 0)
            {
                throw std::runtime_error(label + ": wrong bytes at " +
                                         std::to_string(row.result.corrupt) + " users");
            }
            if (!(row.result.givenUp.empty() && row.result.unfinished.empty()) &&
                ++troubled <= MOST_EXPLAINED)
            {
                Explain(label, row.result);
            }
            output.Add(scheme, firstRun + i, row);
        }
    }
    std::cerr << (terminal ? "\33[K" : "");
    if (troubled > MOST_EXPLAINED)
    {
        std::cerr << (m_settings.feedback == FEEDBACK_NONE ? "users did not finish in "
                                                           : "the source gave up on users in ")
                  << troubled << " runs in all\n";
    }
    const bool exact = m_model == SLOTTED && !m_lossRates.empty();
    output.Finish(exact ? std::optional(MeanCompletionBound(m_settings.packets, m_lossRates))
                        : std::nullopt);
    return 0;
}

} // namespace ns3::nc::cli
