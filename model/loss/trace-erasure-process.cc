/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../protocol/notice.h"
#include "coded-broadcast-erasure-process.h"
#include "traces/loss-trace-reader.h"

#include <stdexcept>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TraceErasureProcess);

TypeId
TraceErasureProcess::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TraceErasureProcess")
                            .SetParent<ErasureProcess>()
                            .SetGroupName("CodedBroadcast")
                            .AddConstructor<TraceErasureProcess>();
    return tid;
}

void
TraceErasureProcess::Load(const std::string& path)
{
    Load(path, "");
}

void
TraceErasureProcess::Load(const std::string& path, const std::string& format)
{
    nc::LossTrace trace = nc::ReadLossTrace(path, format);
    nc::Notice(trace.notice);
    m_path = path;
    m_names = std::move(trace.names);
    m_received = std::move(trace.received);
    m_wrapped = false;
}

const std::vector<std::string>&
TraceErasureProcess::GetUserNames() const
{
    return m_names;
}

bool
TraceErasureProcess::IsErased(uint32_t user, uint64_t packet, uint16_t /* transfer */)
{
    if (user >= m_received.size())
    {
        throw std::invalid_argument("the loss trace \"" + m_path + "\" has only " +
                                    std::to_string(m_received.size()) + " users");
    }
    const std::vector<bool>& received = m_received[user];
    if (packet >= received.size() && !m_wrapped)
    {
        m_wrapped = true;
        nc::Notice(m_path + " runs out after " + std::to_string(received.size()) +
                   " packets and starts again");
    }
    return !received[packet % received.size()];
}

} // namespace ns3
