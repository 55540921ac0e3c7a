/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STREAM_DIAGNOSIS_H
#define NC_STREAM_DIAGNOSIS_H

#include "../protocol/notice.h"
#include "../stream/stream-sender.h"
#include "diagnosis.h"

#include <set>

namespace ns3::nc
{

/// Gives a notice, once for each cause, when something else than the losses decides how a stream
/// fares. What it sees goes to the user only, never to the protocol.
class StreamDiagnosis
{
  public:
    /// The source is on the node with this id.
    StreamDiagnosis(NoticeLog& log, uint32_t node)
        : m_log(log),
          m_source("the stream from node " + std::to_string(node))
    {
    }

    /// @return the notice for the first datagram that is dropped for a \p reason, of this \p size
    static std::string Explain(StreamDrop reason, uint32_t size);

    /// Look for new causes. A stream has no end at which to do so.
    void Check(const StreamSender& sender, const Diagnosis::Mishaps& mishaps);

    /// Note that the source stops, and no datagram has come to its \p port.
    void NoteNoInput(uint16_t port);

  private:
    enum Cause
    {
        UNREACHED,
        REFUSED,
        QUEUE,
        TOO_FAR,
        UNHEARD,
        HOPELESS,
    };

    /// @return whether \p cause \p holds for the first time
    bool IsNew(Cause cause, bool holds)
    {
        return holds && m_told.insert(cause).second;
    }

    NoticeLog& m_log;
    std::string m_source;
    std::set<Cause> m_told;
    Time m_heard; ///< when the source last believed that reports arrive
};

} // namespace ns3::nc

#endif // NC_STREAM_DIAGNOSIS_H
