/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-work.h"

namespace ns3::nc
{

/// All the work of this thread.
static thread_local Work g_total;

void
CountWork(const Work& work)
{
    g_total += work;
}

WorkCounter::WorkCounter()
    : m_start(g_total)
{
}

Work
WorkCounter::Get() const
{
    return g_total - m_start;
}

} // namespace ns3::nc
