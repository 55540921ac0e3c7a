/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-error-model.h"

#include "data-tag.h"

#include "ns3/pointer.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(CodedBroadcastErrorModel);

TypeId
CodedBroadcastErrorModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::CodedBroadcastErrorModel")
                            .SetParent<ErrorModel>()
                            .SetGroupName("CodedBroadcast")
                            .AddConstructor<CodedBroadcastErrorModel>()
                            .AddAttribute("Process",
                                          "Decides the erasures. Without one there are none.",
                                          PointerValue(),
                                          MakePointerAccessor(&CodedBroadcastErrorModel::m_process),
                                          MakePointerChecker<ErasureProcess>())
                            .AddAttribute("User",
                                          "Which of the process's users this receiver is.",
                                          UintegerValue(0),
                                          MakeUintegerAccessor(&CodedBroadcastErrorModel::m_user),
                                          MakeUintegerChecker<uint32_t>());
    return tid;
}

bool
CodedBroadcastErrorModel::DoCorrupt(Ptr<Packet> frame)
{
    const auto tag = nc::DataTag::Find(*frame);
    return tag && m_process && m_process->IsErased(m_user, tag->sequence, tag->transfer);
}

void
CodedBroadcastErrorModel::DoReset()
{
}

} // namespace ns3
