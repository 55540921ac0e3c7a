/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NOTICE_H
#define NC_NOTICE_H

#include "ns3/object.h"

#include <iostream>
#include <string>
#include <vector>

namespace ns3::nc
{

/// Tells the user of something that bears on the results, also where NS_LOG is compiled out.
inline void
Notice(const std::string& text)
{
    std::cerr << "coded-broadcast: " << text << std::endl;
}

/// @return the words for the nodes with these \p ids, such as "nodes 3, 4"
inline std::string
NameNodes(const std::vector<uint32_t>& ids)
{
    std::string text = ids.size() == 1 ? "node" : "nodes";
    for (size_t i = 0; i < ids.size(); ++i)
    {
        text += (i == 0 ? " " : ", ") + std::to_string(ids[i]);
    }
    return text;
}

/// The notices about one application, to which it is aggregated. The result lists them.
struct NoticeLog : Object
{
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::nc::NoticeLog").SetParent<Object>().SetGroupName("CodedBroadcast");
        return tid;
    }

    /// @return the log of \p application, which lives as long as that does
    static NoticeLog& Of(Object& application)
    {
        if (!application.GetObject<NoticeLog>())
        {
            application.AggregateObject(CreateObject<NoticeLog>());
        }
        return *application.GetObject<NoticeLog>();
    }

    /// Give a notice, and keep its \p text.
    void Add(const std::string& text)
    {
        Notice(texts.emplace_back(text));
    }

    std::vector<std::string> texts;
};

} // namespace ns3::nc

#endif // NC_NOTICE_H
