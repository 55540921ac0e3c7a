/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../kernel-check.h"

#include <iostream>

/// Checks the kernel named by the argument. For processors that are at hand only as emulators.
int
main(int argc, char* argv[])
{
    const std::string fault = ns3::nc::test::FindKernelFault(ns3::nc::FindKernel(argv[argc - 1]));
    std::cout << fault;
    return fault.empty() ? 0 : 1;
}
