/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NETWORKS_TABLE_H
#define NC_NETWORKS_TABLE_H

#include "network.h"

#include <optional>

namespace ns3::nc::networks
{

/// Builds the links of a network that has only its nodes so far.
using Builder = std::function<void(Network&)>;

/// One network of the manual's table.
struct Row
{
    std::string name;        ///< for the flag --network
    std::string description; ///< as in the manual
    Builder build;           ///< empty if this ns-3 lacks a module that the network needs
    std::string modules{};   ///< the names of those that it may lack
    uint32_t users{10};
    uint32_t packets{128};
    double loss{0.2};
    bool withHelper{true};
};

/// The means of several runs of a row.
struct Means
{
    std::optional<double> seconds; ///< over the runs that served all users
    std::optional<double> time;    ///< the seconds over those of a perfect code on the slowest link
    double sent{0};
    double perfectPackets{0};
    double notices{0};
    uint32_t served{0}; ///< how many runs served all users
};

/// @return the rows, in the manual's order
std::vector<Row> GetRows();

/// Simulate \p row in so many \p runs of \p seed, from the \p first on.
Means Measure(const Row& row, uint64_t seed, uint64_t first, uint32_t runs);

} // namespace ns3::nc::networks

#endif // NC_NETWORKS_TABLE_H
