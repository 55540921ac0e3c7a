/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NOTICE_H
#define NC_NOTICE_H

#include <iostream>
#include <string>

namespace ns3::nc
{

/// Tells the user of something that bears on the results, also where NS_LOG is compiled out.
inline void
Notice(const std::string& text)
{
    std::cerr << "coded-broadcast: " << text << std::endl;
}

/// Gives the notice unless it has been \p told.
inline void
NoticeOnce(bool& told, const std::string& text)
{
    if (!told)
    {
        told = true;
        Notice(text);
    }
}

} // namespace ns3::nc

#endif // NC_NOTICE_H
