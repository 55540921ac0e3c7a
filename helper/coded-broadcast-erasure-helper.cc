/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-erasure-helper.h"

#include "../model/loss/arrival.h"
#include "../model/loss/attempt-error-model.h"

#include "ns3/coded-broadcast-error-model.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <stdexcept>

namespace ns3
{

CodedBroadcastErasureHelper::CodedBroadcastErasureHelper()
{
    SetProcess(CreateObject<RandomErasureProcess>());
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
    m_attempts = std::make_shared<nc::AttemptCounter>();
}

void
CodedBroadcastErasureHelper::SetEraseAllData(bool all)
{
    m_allData = all;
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
        InstallOn(*device);
    }
}

void
CodedBroadcastErasureHelper::InstallOn(Ptr<NetDevice> device)
{
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    Ptr<ErrorModel> model;
    if (!m_allData)
    {
        model = CreateObject<CodedBroadcastErrorModel>();
        model->SetAttribute("Process", PointerValue(m_process));
        model->SetAttribute("User", UintegerValue(m_users));
    }
    else if (wifi)
    {
        model = CreateObject<nc::WifiAttemptErrorModel>(m_process, m_users, m_attempts);
    }
    else
    {
        model = CreateObject<nc::AttemptErrorModel>(m_process, m_users, m_attempts);
    }

    if (wifi)
    {
        // An access point sends a broadcast on every link, and one copy is enough for a sink.
        for (const auto& phy : wifi->GetPhys())
        {
            phy->SetPostReceptionErrorModel(model);
        }
    }
    else if (!device->SetAttributeFailSafe("ReceiveErrorModel", PointerValue(model)))
    {
        if (m_allData)
        {
            throw std::invalid_argument(
                "a " + device->GetInstanceTypeId().GetName() +
                " takes no error model, so only coded broadcast data can be erased on it: "
                "install on the devices below it, or do not call SetEraseAllData()");
        }
        nc::SetArrivalErrorModel(device, model);
    }
    ++m_users;
}

int64_t
CodedBroadcastErasureHelper::AssignStreams(int64_t stream)
{
    return m_process->AssignStreams(stream);
}

} // namespace ns3
