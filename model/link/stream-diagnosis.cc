/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stream-diagnosis.h"

namespace ns3::nc
{

std::string
StreamDiagnosis::Explain(StreamDrop reason, uint32_t size)
{
    const std::string start =
        "the source of a stream drops a datagram of " + std::to_string(size) + " bytes, ";
    const std::string end = ". Its GetStats() counts all such datagrams";
    switch (reason)
    {
    case StreamDrop::TOO_LARGE:
        return start + "which is too large: the most is " + std::to_string(MAX_DATAGRAM_SIZE) + end;
    case StreamDrop::OVERLOAD:
        return start +
               "because the input is faster than the link, or than the processor: lower the bit "
               "rate of the stream, or allow a longer Deadline or MaxBacklog for its bursts" +
               end;
    case StreamDrop::NOT_RUNNING:
        break;
    }
    return start + "because it is not running: start it before its input, and stop it later" + end;
}

void
StreamDiagnosis::Check(const StreamSender& sender, const Diagnosis::Mishaps& mishaps)
{
    const Time deadline = sender.GetSettings().deadline;
    if (IsNew(UNREACHED, !mishaps.unreached.empty()))
    {
        m_log.Add(m_source + " has no route to " + NameNodes(mishaps.unreached) +
                  ": behind a router, it needs SetGroup() and a multicast route on each router");
    }
    if (IsNew(REFUSED, mishaps.refused > 0))
    {
        m_log.Add("the socket refuses packets of " + m_source + ": " + mishaps.error);
    }
    if (IsNew(QUEUE, mishaps.dropped > 0))
    {
        m_log.Add("a queue at node " + std::to_string(mishaps.node) + " drops packets of " +
                  m_source + ": its link is too slow or too busy");
    }
    if (IsNew(TOO_FAR, !deadline.IsZero() && sender.path.oneWay > deadline))
    {
        m_log.Add("a packet of " + m_source + " takes " +
                  std::to_string(sender.path.oneWay.GetMicroSeconds()) +
                  " microseconds to its farthest sink, which is longer than the Deadline");
    }
    // The round trip may be far longer than the first guess.
    const StreamState& state = sender.GetState();
    m_heard = state.reportLoss < 1 ? state.now : m_heard;
    if (IsNew(UNHEARD, state.now > m_heard + Seconds(2) + state.round * 4))
    {
        m_log.Add("no sink of " + m_source +
                  " answers its questions: if there are sinks, then their reports do not arrive" +
                  (deadline.IsZero() ? ", and the stream cannot be reliable" : ""));
    }
    if (const auto sink = sender.GetHopeless(); IsNew(HOPELESS, sink.has_value()))
    {
        m_log.Add("the link has no room to repair all that node " + std::to_string(*sink) +
                  " loses of " + m_source + ", so that sink gets only the time that is left");
    }
}

void
StreamDiagnosis::NoteNoInput(uint16_t port)
{
    m_log.Add(m_source + " has had no datagram: let the application send to port " +
              std::to_string(port) + " of that node itself, for example at 127.0.0.1");
}

} // namespace ns3::nc
