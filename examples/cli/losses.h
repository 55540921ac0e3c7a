/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_LOSSES_H
#define NC_LOSSES_H

#include "flags.h"

#include "ns3/coded-broadcast-erasure-process.h"

namespace ns3::nc::cli
{

/// What the flags say of the losses of data and of reports.
struct Losses
{
    /// Declare the flags, apart from --users. On \p wifi, the default of --loss is auto.
    static void Declare(Flags& flags, bool wifi);

    explicit Losses(const Flags& flags);

    uint32_t users; ///< those of --users, or of the loss trace
    Ptr<ErasureProcess> reports;
    Ptr<ErasureProcess> data;
    std::vector<std::string> names; ///< of the users in the loss trace, if there is one
    std::vector<double> rates;      ///< by user, if their erasures are all independent
};

} // namespace ns3::nc::cli

#endif // NC_LOSSES_H
