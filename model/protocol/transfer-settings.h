/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TRANSFER_SETTINGS_H
#define NC_TRANSFER_SETTINGS_H

#include "ns3/nc-messages.h"
#include "ns3/nc-scheme.h"

namespace ns3::nc
{

/**
 * The settings of a transfer, whether they come from attributes, from a SlottedExperiment or from
 * a program's flags. The attributes of CodedBroadcastSource describe them.
 */
struct TransferSettings
{
    Ptr<Scheme> scheme;
    uint16_t transfer{0};
    uint64_t length{0}; ///< bytes; packets if packetSize is 0
    uint32_t packetSize{0};
    uint32_t packets{1};   ///< N; 0 is automatic
    uint32_t fieldSize{0}; ///< q; 0 is automatic
    Feedback feedback{FEEDBACK_AUTO};
    uint32_t reportEvery{0};     ///< 0 is automatic
    uint32_t patience{0};        ///< 0 is automatic
    std::vector<uint32_t> sinks; ///< node ids; if there are none, they are discovered
    uint32_t discoveryPackets{0};
    double redundancy{DEFAULT_REDUNDANCY};
    double quorum{1};
    bool lingers{false}; ///< whether the sender stays for sinks that come later
    bool relays{false};  ///< whether this is a relay
    bool recodes{false}; ///< whether this is a relay that sends before it has decoded

    /**
     * This is the one place that checks settings.
     * @return these settings, with N, the field and the kind of feedback chosen
     * @throws std::invalid_argument if they cannot work
     */
    TransferSettings Resolve() const;

    /// Take over the \p layout of the data that a relay passes on.
    void SetLayout(const Layout& layout);

    /// @return how resolved settings cut up and code the data
    Layout GetLayout() const;
};

} // namespace ns3::nc

#endif // NC_TRANSFER_SETTINGS_H
