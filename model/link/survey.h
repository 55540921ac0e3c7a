/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SURVEY_H
#define NC_SURVEY_H

#include "../path/route.h"
#include "devices/devices.h"

namespace ns3::nc
{

/// A route, and the ports that send the data along it.
struct Survey
{
    Route route;
    Devices ports;
    Devices receivers{};               ///< the ports that take the data from the sender itself
    std::vector<uint32_t> unreached{}; ///< the node ids of sinks to which it is known not to lead
};

/**
 * Tells a sender its route. A node cannot see beyond its own devices, but an operator can. So a
 * helper aggregates one of these to the sender's application.
 */
class Surveyor : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::nc::Surveyor").SetParent<Object>().SetGroupName("CodedBroadcast");
        return tid;
    }

    /// @return the way of what is now sent to \p remote by \p devices; with no ports if it reaches
    /// no sink
    virtual Survey Read(const Devices& devices, const Address& remote) const = 0;

    /// @return the devices of \p sender that its sinks are on; none if that is not clear
    virtual Devices FindDevices(Ptr<Node> sender) const = 0;
};

} // namespace ns3::nc

#endif // NC_SURVEY_H
