/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NETWORKS_OPTIONAL_NETWORKS_H
#define NC_NETWORKS_OPTIONAL_NETWORKS_H

#include "table.h"

/**
 * @file
 * Networks that need further modules of ns-3. A builder is empty if its modules are absent.
 */

namespace ns3::nc::networks
{

Builder GetAodvBuilder();
Builder GetOlsrBuilder();

/// @return the builder of a grid for eight users, in which a point hears only those beside it
Builder GetMeshBuilder();

Builder GetAcousticBuilder();
Builder GetSixLowPanBuilder();

} // namespace ns3::nc::networks

#endif // NC_NETWORKS_OPTIONAL_NETWORKS_H
