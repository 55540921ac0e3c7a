/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-mgen.h"

#include <boost/algorithm/cxx11/any_of.hpp>
#include <utility>

namespace ns3::nc
{
namespace
{

using boost::starts_with;

/// One line, such as "10:00:01.2 RECV proto>UDP flow>1 seq>3 src>192.0.2.1/5001 dst>...".
struct Event
{
    explicit Event(const TextLine& line)
        : cells(SplitCells(line.text, ' '))
    {
    }

    /// @return whether the word after the time is one of \p kinds
    bool Is(std::string_view kinds) const
    {
        return cells.size() > 1 && IsOneOf(cells[1], kinds);
    }

    /// @return what follows \p key, such as "seq>", or nothing
    std::string Get(std::string_view key) const
    {
        const auto hasKey = [key](auto cell) { return starts_with(cell, key); };
        const auto cell = std::find_if(cells.begin(), cells.end(), hasKey);
        return cell == cells.end() ? "" : std::string(cell->substr(key.size()));
    }

    /// @return the flow and its source, which only the line of a reception names
    std::string Flow() const
    {
        return Get("flow>") + "@" + Get("src>");
    }

    /// @return what the lines of the sender and of a receiver have in common
    std::pair<std::string, std::string> Target() const
    {
        return {Get("flow>"), Get("dst>")};
    }

    Cells cells;
};

} // namespace

bool
IsMgen(const TextFile& file)
{
    const auto isEvent = [](const TextLine& line) {
        const Event event(line);
        return event.Is("start")
                   ? boost::icontains(line.text, "mgen")
                   : event.Is("listen join on recv send") &&
                         !(event.Get("flow>") + event.Get("port>") + event.Get("group>")).empty();
    };
    // MGEN greets on a terminal, and a log may have been filtered or given a title.
    auto line = file.Next();
    for (int i = 0; i < 5 && line.number != 0 && !isEvent(line); ++i)
    {
        line = file.Next(line);
    }
    return isEvent(line);
}

void
MgenReader::Survey(const TextFile& file)
{
    bool hasStarted = false;
    for (auto line = file.Next(); line.number != 0; line = file.Next(line))
    {
        const Event event(line);
        if (event.Is("start") && std::exchange(hasStarted, true))
        {
            Refuse(file.name, line.number, "a second run of MGEN starts; keep one in each file");
        }
        // The size comes after all that is used, so a line that has one was not cut short.
        const bool isPacket = event.Is("recv send");
        if (isPacket ? !ParseCount(event.Get("seq>")) || !ParseCount(event.Get("flow>")) ||
                           event.Get("size>").empty()
                     : !event.Get("seq>").empty())
        {
            Refuse(file.name,
                   line.number,
                   Excerpt(line.text) + " is not a whole RECV or SEND line; correct or remove it");
        }
        if (event.Is("recv") && event.Get("proto>") != "TCP") // which repairs its losses
        {
            m_flows[event.Flow()].insert(event.Target());
        }
    }
}

void
MgenReader::Choose(const std::string& path, const TraceFormat& format)
{
    if (m_flows.empty())
    {
        Refuse(path, 0, "no log of MGEN has a RECV line of UDP" + NO_TRACE);
    }
    std::vector<Choice> choices;
    std::set<std::pair<std::string, std::string>> targets;
    const auto all = std::exchange(m_flows, {});
    for (const auto& [flow, own] : all)
    {
        const auto& asked = format.flow;
        if (asked.empty() || asked == "each" || flow == asked || starts_with(flow, asked + "@") ||
            starts_with(flow, asked + "/"))
        {
            m_flows.emplace(flow, own);
        }
        for (const auto& target : own)
        {
            if (!targets.insert(target).second)
            {
                m_shared.insert(target);
            }
        }
        choices.push_back({"flow:" + flow, "for the one to " + Excerpt(own.begin()->second)});
    }
    if (m_flows.size() != 1 && format.flow != "each")
    {
        choices.resize(std::min(choices.size(), MAX_CHOICES - 1));
        choices.push_back({"flow:each", "if each user has a flow of its own"});
        Refuse(path,
               0,
               "the logs have " + std::to_string(all.size()) + " flow(s), and " +
                   (m_flows.empty() ? "none is " + Excerpt(format.flow) : "a trace is one") +
                   format.Advise(choices));
    }
}

void
MgenReader::Read(const TextFile& file, const std::string& user, Recorder& recorder)
{
    std::optional<std::size_t> index;
    std::string ownFlow;
    bool listens = false;
    bool sends = false;
    bool sendsTrace = false;
    for (auto line = file.Next(); line.number != 0; line = file.Next(line))
    {
        const Event event(line);
        const auto number = ParseCount(event.Get("seq>"));
        const auto isTarget = [&](const auto& flow) { return flow.second.count(event.Target()); };
        listens |= event.Is("listen join recv");
        sends |= event.Is("on send");
        if (event.Is("on send") && boost::algorithm::any_of(m_flows, isTarget))
        {
            sendsTrace = true;
            if (event.Is("send") && m_shared.count(event.Target()) == 0)
            {
                recorder.AddSent(*number);
            }
        }
        else if (event.Is("recv") && m_flows.count(event.Flow()) != 0)
        {
            if (!index)
            {
                index = recorder.AddUser(user, file.name);
                ownFlow = event.Flow();
            }
            if (event.Flow() != ownFlow)
            {
                Refuse(file.name,
                       line.number,
                       "this user has a second flow" +
                           recorder.format.Advise({{"flow:" + ownFlow, "for the first"},
                                                   {"flow:" + event.Flow(), "for this one"}}));
            }
            recorder.Add(*index, number, true, line.number);
        }
    }
    if (index)
    {
        return;
    }
    if (!sendsTrace && (listens || !sends))
    {
        recorder.AddUser(user, file.name); // who heard nothing
        return;
    }
    // A line that sends does not name its own host.
    if (listens && !std::exchange(m_listeningSender, user).empty())
    {
        Refuse(file.name,
               0,
               "this log and an earlier one both send a flow of this number and hear none of it; "
               "remove the ON and SEND lines of the one that is a user");
    }
    m_senders.push_back(user);
}

std::string
MgenReader::Describe() const
{
    const auto more =
        m_senders.size() > 1 ? " and " + std::to_string(m_senders.size() - 1) + " more" : "";
    return (m_flows.size() == 1 ? "MGEN's flow " + Excerpt(m_flows.begin()->first)
                                : "a flow of MGEN for each user") +
           (m_senders.empty() ? "" : "; not a user: the sender " + Excerpt(m_senders[0]) + more);
}

} // namespace ns3::nc
