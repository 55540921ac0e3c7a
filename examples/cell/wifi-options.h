/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_WIFI_OPTIONS_H
#define NC_WIFI_OPTIONS_H

#include "cell-settings.h"

#include "ns3/coded-broadcast-processor-helper.h"

namespace ns3::nc::cell
{

/// The flags that describe the network and its nodes, for a transfer and for a stream alike.
struct WifiOptions
{
    static void Declare(cli::Flags& flags);

    /// Read and check the flags. Do so before --loss is read, whose default depends on them.
    void Read(cli::Flags& flags);

    CellSettings cell;
    bool inBand{true};
    Time feedbackDelay;
    CodedBroadcastProcessorHelper processor; ///< of the users and the relays
    CodedBroadcastProcessorHelper sourceProcessor;
};

} // namespace ns3::nc::cell

#endif // NC_WIFI_OPTIONS_H
