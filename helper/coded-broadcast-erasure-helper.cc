/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-erasure-helper.h"

#include "ns3/coded-broadcast-error-model.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <stdexcept>

namespace ns3
{

CodedBroadcastErasureHelper::CodedBroadcastErasureHelper()
    : m_process(CreateObject<RandomErasureProcess>())
{
}

void
CodedBroadcastErasureHelper::SetLossRate(double rate)
{
    m_rate = rate;
}

void
CodedBroadcastErasureHelper::SetProcess(Ptr<ErasureProcess> process)
{
    m_process = process;
    m_users = 0;
}

void
CodedBroadcastErasureHelper::Install(const NetDeviceContainer& devices)
{
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        if (m_rate)
        {
            const auto random = DynamicCast<RandomErasureProcess>(m_process);
            if (!random)
            {
                throw std::invalid_argument("SetLossRate() needs a RandomErasureProcess");
            }
            random->SetUserLossRate(m_users, *m_rate);
        }
        const auto model = CreateObject<CodedBroadcastErrorModel>();
        model->SetAttribute("Process", PointerValue(m_process));
        model->SetAttribute("User", UintegerValue(m_users++));
        if (const auto wifi = DynamicCast<WifiNetDevice>(*device))
        {
            wifi->GetPhy()->SetPostReceptionErrorModel(model);
        }
        else if (!(*device)->SetAttributeFailSafe("ReceiveErrorModel", PointerValue(model)))
        {
            throw std::invalid_argument("a " + (*device)->GetInstanceTypeId().GetName() +
                                        " takes no receive error model");
        }
    }
}

int64_t
CodedBroadcastErasureHelper::AssignStreams(int64_t stream)
{
    return m_process->AssignStreams(stream);
}

} // namespace ns3
