/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "ns3/test.h"

/// The test runner of the standalone build. An ns-3 tree has its own.
int
main(int argc, char* argv[])
{
    return ns3::TestRunner::Run(argc, argv);
}
