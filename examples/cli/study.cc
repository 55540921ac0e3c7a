/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "study.h"

#include "output.h"

#include <filesystem>
#include <iostream>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace ns3::nc::cli
{
namespace
{

/// How many runs that end badly are explained one by one.
constexpr uint32_t MOST_EXPLAINED = 5;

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
    Losses::Declare(flags, wifi);
    flags.Add(
        "feedback",
        "auto",
        "What the users report: ack, cumulative, done, none, or auto for what the scheme needs");
    flags.Add("redundancy", "3", "While no report has come: packets sent for each packet of data");
    flags.Add(
        "reportEvery",
        wifi ? "auto" : "1",
        "Packets between cumulative reports after the uncoded phase; 1 is after every packet");
    flags.Add("patience",
              "auto",
              "Stop waiting for a user that has made no progress for so many packets");
    Runs::Declare(flags, wifi ? "1" : "100");
    flags.AddFile("userCsv",
                  Flags::WRITTEN,
                  "A CSV file to write, with a row for each scheme, run and user");
    if (!wifi)
    {
        flags.Overrule("ns3::CodedBroadcast");
    }
}

Study::Study(const Flags& flags, Model model)
    : m_flags(flags),
      m_model(model),
      m_runs(flags),
      m_losses(flags)
{
    m_settings.users = m_losses.users;
    m_settings.erasures = m_losses.data;
    m_settings.feedbackErasures = m_losses.reports;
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
    if (model == SLOTTED && flags.IsGiven("redundancy") && m_settings.feedback != FEEDBACK_NONE)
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
    if (flags.IsChanged("lossTrace") && flags.IsChanged("hops"))
    {
        flags.Refuse("hops", "does not go with --lossTrace, which decides every loss");
    }
    for (const auto& scheme : m_runs.GetSchemes())
    {
        flags.Blame({"scheme"}, [&] { Scheme::Lookup(scheme); });
        flags.Blame(
            {"scheme", "users", "packets", "field", "packetSize", "feedback", "hops", "relay"},
            [&] {
                SlottedExperiment settings = GetSettings(scheme);
                settings.packets = std::min<uint64_t>(settings.packets, CountPackets(flags, model));
                settings.Validate();
            });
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
        text += m_losses.names.empty() ? "" : " (" + m_losses.names[users[i]] + ")";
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
    if (m_runs.RunsNothing())
    {
        return 0;
    }

    KeepFreedMemory();
    Output output(m_flags, m_model, m_settings.users, m_losses.names);
    uint64_t troubled = 0;
    m_runs.ForEach([&](const std::string& scheme, uint64_t run) {
        const Row row = runOnce(scheme);
        const std::string label = scheme + ", run " + std::to_string(run);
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
        output.Add(scheme, run, row);
    });
    if (troubled > MOST_EXPLAINED)
    {
        std::cerr << (m_settings.feedback == FEEDBACK_NONE ? "users did not finish in "
                                                           : "the source gave up on users in ")
                  << troubled << " runs in all\n";
    }
    const bool exact = m_model == SLOTTED && m_settings.hops == 1 && !m_losses.rates.empty();
    output.Finish(exact ? std::optional(MeanCompletionBound(m_settings.packets, m_losses.rates))
                        : std::nullopt);
    return 0;
}

} // namespace ns3::nc::cli
